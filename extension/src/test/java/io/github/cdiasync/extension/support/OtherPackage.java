package io.github.cdiasync.extension.support;

import io.github.cdiasync.Async;

/** A superclass whose method a bean in another package does not inherit. */
public class OtherPackage {
  @Async
  void send() {}
}
