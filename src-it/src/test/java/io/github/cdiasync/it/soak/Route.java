package io.github.cdiasync.it.soak;

import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/** The methods of {@link Work}, each with its share of the calls. */
enum Route {
  DEFAULT_FUTURE(14, Work::onDefault),
  DEFAULT_VOID(14, ignoringResult(Work::voidOnDefault)),
  KEYED_FUTURE(4, Work::keyed),
  RETRIED_FUTURE(4, Work::retried),
  KEYED_RETRIED_VOID(4, ignoringResult(Work::voidKeyedAndRetried)),
  SMALL_FUTURE(12, Work::onSmallPool),
  SMALL_VOID(12, ignoringResult(Work::voidOnSmallPool)),
  BLOCKING(10, Work::waitingForRoom),
  LIMITED_FUTURE(8, Work::limited),
  LIMITED_VOID(5, ignoringResult(Work::voidLimited)),
  TIMED_FUTURE(7, Work::timed),
  TIMED_VOID(5, ignoringResult(Work::voidTimed)),
  REFUSING(1, Work::onRefusingExecutor);

  private final int percent;

  @SuppressWarnings("ImmutableEnumChecker") // Each is a method reference.
  private final BiFunction<Work, Ticket, CompletableFuture<Object>> method;

  Route(int percent, BiFunction<Work, Ticket, CompletableFuture<Object>> method) {
    this.percent = percent;
    this.method = method;
  }

  private static BiFunction<Work, Ticket, CompletableFuture<Object>> ignoringResult(
      BiConsumer<Work, Ticket> method) {
    return (work, ticket) -> {
      method.accept(work, ticket);
      return null;
    };
  }

  static Route draw(SplittableRandom random) {
    int left = random.nextInt(100);
    for (Route route : values()) {
      left -= route.percent;
      if (left < 0) {
        return route;
      }
    }
    throw new AssertionError("The shares do not add up to 100");
  }

  /** Makes the call. A void method gives null. */
  CompletableFuture<Object> call(Work work, Ticket ticket) {
    return method.apply(work, ticket);
  }

  boolean isVoid() {
    return name().endsWith("VOID");
  }

  int maxAttempts() {
    return name().contains("RETRIED") ? Work.ATTEMPTS : 1;
  }

  boolean isTimed() {
    return this == TIMED_FUTURE || this == TIMED_VOID;
  }
}
