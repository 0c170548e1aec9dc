package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Reads and checks a method's {@code Retry}. */
final class RetryOptions {
  private static final String FAULT_TOLERANCE = "org.eclipse.microprofile.faulttolerance.Retry";

  private RetryOptions() {}

  static Optional<RetryPolicy> read(OptionReader reader) {
    Async.Retry retry = reader.declared().companions().retry().orElse(null);
    if (retry == null) {
      return reader.declared().companions().durable()
          ? Optional.of(policy(reader, 0, "", "", List.of(Exception.class), List.of()))
          : Optional.empty();
    }
    if (reader.declared().find(FAULT_TOLERANCE).isPresent()) {
      reader.fail(
          Code.BAD_RETRY,
          "it has both @Async.Retry and Fault Tolerance's @Retry, so their attempts would multiply",
          "Remove Fault Tolerance's. @Async.Retry holds no thread while it waits");
    }
    List<Class<? extends Throwable>> retryOn = List.of(retry.retryOn());
    List<Class<? extends Throwable>> abortOn = List.of(retry.abortOn());
    if (retryOn.stream()
        .allMatch(type -> abortOn.stream().anyMatch(a -> a.isAssignableFrom(type)))) {
      reader.fail(
          Code.BAD_RETRY,
          retryOn.isEmpty()
              ? "its retryOn is empty, so nothing is ever retried"
              : "its abortOn includes all of its retryOn, so nothing is ever retried",
          "List in retryOn the exceptions to retry, and in abortOn only subclasses of those");
    }
    return Optional.of(
        policy(reader, retry.maxAttempts(), retry.delay(), retry.maxDelay(), retryOn, abortOn));
  }

  private static RetryPolicy policy(
      OptionReader reader,
      int maxAttempts,
      String delay,
      String maxDelay,
      List<Class<? extends Throwable>> retryOn,
      List<Class<? extends Throwable>> abortOn) {
    boolean durable = reader.declared().companions().durable();
    return new RetryPolicy(
        reader.read(
            durable ? Key.RETRY_ATTEMPTS.withDefault(10) : Key.RETRY_ATTEMPTS,
            "maxAttempts",
            maxAttempts == 0 ? "" : Integer.toString(maxAttempts)),
        reader.read(Key.RETRY_DELAY, "retry delay", delay),
        reader.read(
            durable ? Key.RETRY_MAX_DELAY.withDefault(Duration.ofMinutes(10)) : Key.RETRY_MAX_DELAY,
            "maxDelay",
            maxDelay),
        retryOn,
        abortOn);
  }
}
