package io.github.cdiasync.internal.future;

import io.github.cdiasync.AsyncAbortedException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads what an asynchronous body returned or threw. */
public final class Results {
  private static final int MAX_CAUSES = 20;

  private Results() {}

  /** The failure of a future that has already failed; null for any other result. */
  @SuppressWarnings("FutureReturnValueIgnored") // Only what has already happened matters.
  public static @Nullable Throwable failureOf(@Nullable Object returned) {
    if (returned instanceof CompletionStage<?> stage) {
      AtomicReference<@Nullable Throwable> seen = new AtomicReference<>();
      stage.handle((value, thrown) -> seen.getAndSet(thrown));
      Throwable thrown = seen.get();
      return thrown == null ? null : unwrap(thrown);
    }
    if (returned instanceof Future<?> future && isDone(future)) {
      try {
        await(future);
      } catch (Throwable thrown) {
        return thrown;
      }
    }
    return null;
  }

  /** Whether a future or a stage has yet to complete. */
  @SuppressWarnings("FutureReturnValueIgnored") // Only what has already happened matters.
  public static boolean isUnfinished(Object result) {
    try {
      if (result instanceof Future<?> future) {
        return !isEjbResult(future) && !future.isDone();
      }
    } catch (IllegalStateException | UnsupportedOperationException cannotBeAsked) {
      // A minimal stage shows it only by running a callback.
    }
    if (!(result instanceof CompletionStage<?> stage)) {
      return false;
    }
    AtomicBoolean finished = new AtomicBoolean();
    stage.handle((value, thrown) -> finished.getAndSet(true));
    return !finished.get();
  }

  /** Its {@code isDone} throws, which would cost more than the rest of a session bean's call. */
  private static boolean isEjbResult(Future<?> future) {
    return future.getClass().getName().equals("jakarta.ejb.AsyncResult");
  }

  /** False also for what cannot be asked: a minimal stage, or EJB's {@code AsyncResult}. */
  private static boolean isDone(Future<?> future) {
    try {
      return !isEjbResult(future) && future.isDone();
    } catch (IllegalStateException | UnsupportedOperationException cannotBeAsked) {
      return false;
    }
  }

  public static @Nullable Object await(Future<?> future) throws Throwable {
    try {
      return future.get();
    } catch (ExecutionException wrapper) {
      throw wrapper.getCause() == null ? wrapper : wrapper.getCause();
    }
  }

  /** Removes the wrapper that a dependent stage puts around a failure. */
  public static Throwable unwrap(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return thrown instanceof CompletionException && cause != null ? cause : thrown;
  }

  /** Whether a failure only says that the work obeyed an interrupt, a cancel or a shutdown. */
  public static boolean isSignOfStopping(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
        .limit(MAX_CAUSES)
        .anyMatch(
            cause ->
                cause instanceof InterruptedException
                    || cause instanceof CancellationException
                    || cause instanceof RejectedExecutionException
                    || (cause instanceof AsyncAbortedException aborted
                        && aborted.reason() == AsyncAbortedException.Reason.SHUTDOWN)
                    || cause instanceof InterruptedIOException
                    || cause instanceof ClosedByInterruptException);
  }
}
