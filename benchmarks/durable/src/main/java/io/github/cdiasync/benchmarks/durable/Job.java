package io.github.cdiasync.benchmarks.durable;

import java.util.List;

/** The argument of each call: about 100 bytes of JSON. */
public record Job(int caller, String address, List<String> items) {
  static Job of(int caller) {
    return new Job(caller, "someone@example.com", List.of("anvil", "bolt", "crate", "drill"));
  }
}
