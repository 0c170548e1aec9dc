package io.github.cdiasync.internal.time;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Which failures are tried again, how often, and after how long.
 *
 * @param maxAttempts includes the first attempt
 */
public record RetryPolicy(
    int maxAttempts,
    Duration delay,
    Duration maxDelay,
    List<Class<? extends Throwable>> retryOn,
    List<Class<? extends Throwable>> abortOn) {
  private static final double JITTER = 0.2;
  private static final int MAX_WRAPPERS = 20;

  /** By name, since an application need not have these APIs. The last two wrap a failed commit. */
  private static final Set<String> OPTIONAL_WRAPPERS =
      Set.of(
          "jakarta.ejb.EJBException",
          "jakarta.transaction.RollbackException",
          "jakarta.transaction.TransactionalException");

  /** Whether the attempt with that number, counted from 1, is followed by another. */
  public boolean retries(int attempt, Throwable failure) {
    boolean wanted = false;
    Throwable cause = failure;
    // A wrapper counts only for a listed class that is a wrapper itself, not for Exception.
    for (int i = 0;
        i < MAX_WRAPPERS && isWrapper(cause.getClass()) && cause.getCause() != null;
        i++) {
      if (isAny(wrappers(abortOn), cause)) {
        return false;
      }
      wanted |= isAny(wrappers(retryOn), cause);
      cause = requireNonNull(cause.getCause());
    }
    return attempt < maxAttempts && (wanted || isAny(retryOn, cause)) && !isAny(abortOn, cause);
  }

  private static List<Class<? extends Throwable>> wrappers(List<Class<? extends Throwable>> types) {
    return types.stream().filter(RetryPolicy::isWrapper).toList();
  }

  private static boolean isWrapper(Class<?> thrown) {
    for (Class<?> type = thrown; type != null; type = type.getSuperclass()) {
      if (type == CompletionException.class
          || type == ExecutionException.class
          || OPTIONAL_WRAPPERS.contains(type.getName())) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAny(List<Class<? extends Throwable>> types, Throwable failure) {
    for (Class<?> type : types) {
      if (type.isInstance(failure)) {
        return true;
      }
    }
    return false;
  }

  /** The wait after an attempt. Jitter only shortens it, so the longest delay is a true limit. */
  public Duration delayAfter(int attempt) {
    long longest = Math.max(delay.toNanos(), maxDelay.toNanos());
    double doubled = Math.min(Math.scalb((double) delay.toNanos(), attempt - 1), (double) longest);
    return Duration.ofNanos(
        (long) (doubled * (1 - ThreadLocalRandom.current().nextDouble(JITTER))));
  }
}
