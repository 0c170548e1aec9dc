package io.github.cdiasync.it.soak;

import java.util.SplittableRandom;

/** What a call's body or decorator is going to do. */
enum Fate {
  RETURNS,
  THROWS,
  THROWS_ERROR,
  RETURNS_FAILED_FUTURE,
  /** The caller's thread completes the stage some calls later. */
  RETURNS_OPEN_STAGE,
  /** Until a timeout, a cancel or shutdown interrupts it. */
  BLOCKS,
  NEVER_COMPLETES_ITS_STAGE,
  DECORATOR_THROWS_AT_THE_CALL,
  DECORATOR_THROWS_BEFORE,
  DECORATOR_SKIPS;

  static Fate draw(SplittableRandom random, Route route) {
    return switch (random.nextInt(100)) {
      case 0, 1, 2 -> THROWS;
      case 3, 4 -> THROWS_ERROR;
      case 5, 6 -> route.isVoid() ? THROWS : RETURNS_FAILED_FUTURE;
      case 7, 8, 9, 10 -> route.isVoid() ? RETURNS : RETURNS_OPEN_STAGE;
      case 11 -> route.isTimed() ? BLOCKS : RETURNS;
      case 12 -> route == Route.TIMED_FUTURE ? NEVER_COMPLETES_ITS_STAGE : RETURNS;
      case 13 -> DECORATOR_THROWS_AT_THE_CALL;
      case 14 -> DECORATOR_THROWS_BEFORE;
      case 15 -> DECORATOR_SKIPS;
      default -> RETURNS;
    };
  }

  boolean succeeds() {
    return this == RETURNS || this == RETURNS_OPEN_STAGE;
  }
}
