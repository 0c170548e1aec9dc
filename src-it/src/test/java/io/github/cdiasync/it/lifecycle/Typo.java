package io.github.cdiasync.it.lifecycle;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;

/** A mistake: an executor that no platform has. */
@ApplicationScoped
class Typo {
  @Async("mial")
  void send() {}
}
