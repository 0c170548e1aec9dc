package io.github.cdiasync.internal.stages;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Drives seeded random combinations of all stages. With no threads, a seed gives one run. */
class RandomCombinationsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 1_500);

  @Test
  void oneOutcomeForEachCallKeysInOrderRateKeptAndNothingLeft() {
    java.util.logging.Logger logger = java.util.logging.Logger.getLogger("io.github.cdiasync");
    logger.setLevel(java.util.logging.Level.OFF);
    Set<String> seen = new HashSet<>();
    try {
      for (int seed = 0; seed < SEEDS; seed++) {
        try {
          seen.addAll(new RandomApplication(seed).play());
        } catch (AssertionError broken) {
          throw new AssertionError("Seed " + seed + ": " + broken.getMessage(), broken);
        }
      }
    } finally {
      logger.setLevel(null);
    }
    assertThat(seen)
        .as("what the runs reached")
        .contains("SUCCEEDED", "FAILED", "TIMED_OUT", "CANCELLED", "REJECTED", "ROLLED_BACK")
        .contains("SHUTDOWN", "merged", "retried");
  }
}
