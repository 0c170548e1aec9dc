package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.util.List;
import java.util.Optional;

/** Reads and checks a method's {@code Retry}. */
final class RetryOptions {
  private static final String FAULT_TOLERANCE = "org.eclipse.microprofile.faulttolerance.Retry";

  private RetryOptions() {}

  static Optional<RetryPolicy> read(OptionReader reader) {
    Async.Retry retry = reader.declared().companions().retry().orElse(null);
    if (retry == null) {
      return Optional.empty();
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
    String attempts = retry.maxAttempts() == 0 ? "" : Integer.toString(retry.maxAttempts());
    return Optional.of(
        new RetryPolicy(
            reader.read(Key.RETRY_ATTEMPTS, "maxAttempts", attempts),
            reader.read(Key.RETRY_DELAY, "retry delay", retry.delay()),
            reader.read(Key.RETRY_MAX_DELAY, "maxDelay", retry.maxDelay()),
            retryOn,
            abortOn));
  }
}
