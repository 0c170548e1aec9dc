package io.github.cdiasync.it.lifecycle;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;

/** Mistakes: executors that no platform has. */
@ApplicationScoped
class Typo {
  @Async("mial")
  void send() {}

  @Async("java:app/concurrent/mial")
  void sendByJndiName() {}
}
