package io.github.cdiasync.it.control;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncAbortedException.Reason;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Waits that fail a test rather than hang it. */
public final class Waiting {
  static final long GUARD_SECONDS = 30;

  private Waiting() {}

  public static <T> T resultOf(Future<T> future) throws Exception {
    return future.get(GUARD_SECONDS, TimeUnit.SECONDS);
  }

  static Throwable failureOf(Future<?> future) throws Exception {
    try {
      throw new AssertionError("The call succeeded, with " + resultOf(future));
    } catch (ExecutionException failed) {
      return failed.getCause();
    }
  }

  static Reason reasonOf(Future<?> future) throws Exception {
    Throwable failure = failureOf(future);
    assertThat(failure).isInstanceOf(AsyncAbortedException.class);
    return ((AsyncAbortedException) failure).reason();
  }
}
