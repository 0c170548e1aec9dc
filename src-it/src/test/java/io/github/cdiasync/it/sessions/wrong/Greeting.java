package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;

public interface Greeting {
  @Async
  default void greet() {}
}
