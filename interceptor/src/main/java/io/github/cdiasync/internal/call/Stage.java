package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A step between the caller and the worker. A method's stages form a {@link Chain} that ends in its
 * executor.
 *
 * <p>An attempt goes in through {@link #accept}, from each stage to the next. On its way out, every
 * stage is told that it has {@link #ended} and that it is {@link #released}. A stage keeps its own
 * state between those.
 *
 * <p>A call can end at any moment, so {@code ended} may come before or during {@code accept}. After
 * a stage has stored something for an attempt, it must check {@link Attempt#isEnded()}.
 */
public interface Stage {
  /** What an attempt can be waiting for, in the order of the stages. A cancel relies on that. */
  enum Wait {
    COMMIT("a commit"),
    TIME("its time"),
    KEY("its key"),
    RETRY("a retry"),
    PAUSE("the end of a pause"),
    PERMIT("a permit under its maxConcurrency"),
    RATE("its rateLimit"),
    THREAD("a thread");

    private final String words;

    Wait(String words) {
      this.words = words;
    }

    /** Such as "a commit", to follow "waits for". */
    @Override
    public String toString() {
      return words;
    }
  }

  /** Null for the last stage, which is the executor's. */
  default @Nullable Stage next() {
    return null;
  }

  /** Runs an {@code ...Async} stage of a call's future on the executor. */
  default void runDependent(Runnable task) {
    requireNonNull(next()).runDependent(task);
  }

  // The way in.

  /**
   * Takes an attempt, to pass it on now or {@linkplain Attempt#handOver later}.
   *
   * @param onCaller whether this is the thread that made the call, the only one that may block
   * @throws RejectedExecutionException with the reason and the fix; the engine adds the method
   */
  void accept(Attempt attempt, boolean onCaller);

  /** What an attempt waits for while it {@linkplain Attempt#waitIn waits in} this stage. */
  default Wait waitsFor() {
    return Wait.THREAD;
  }

  /** How long an attempt that waits in this stage for a set time has yet to wait. */
  default Optional<Duration> timeLeft(Attempt attempt) {
    return Optional.empty();
  }

  /** The stack trace of a failure with this text, if the stage has kept one. */
  default Optional<String> stackTraceOf(String error) {
    return Optional.empty();
  }

  /** About how many attempts wait here for a permit or a thread. */
  default int queued() {
    return 0;
  }

  /** Gives up the method's attempts that wait here for a permit or a rate, oldest first. */
  default List<Attempt> withdrawWaiting() {
    return List.of();
  }

  /** An attempt that has passed this stage now belongs to a newer call, which replaced its own. */
  default void adopted(Attempt attempt) {}

  /** The attempt's context is in place, and its method is about to run on this thread. */
  default void starting(Attempt attempt) {}

  // The way out.

  /**
   * Whether this stage wants another attempt after this failure. It may be asked more than once. If
   * so, only the later stages see the failed attempt come out, and this one gets {@link #retry}.
   */
  default boolean retries(Attempt failed, Throwable failure) {
    return false;
  }

  /**
   * Takes the attempt that {@link #retries} asked for, to hand it over. Must not block or throw.
   */
  default void retry(Attempt attempt, Throwable failure) {}

  /** The attempt has its outcome, so drop what is kept for it. Must not run users' code. */
  default void ended(Attempt attempt) {}

  /** Whether an attempt keeps a permit of this stage until it is {@link #released}. */
  default boolean holdsPermits() {
    return false;
  }

  /** The body has returned, maybe with no outcome yet. Only a chain that holds permits is told. */
  default void returned(Attempt attempt) {}

  /** The attempt has its outcome, and its body is not running. This may be said twice. */
  default void released(Attempt attempt) {}

  /**
   * The call's outcome is being delivered, so users' code may run. Only a chain that {@link
   * #holdsPermits} is told. This may be said twice.
   */
  default void delivering(Call call) {}

  // Waits for the call. Waitable describes these.

  default void awaited(Attempt attempt) {}

  default void hurry(Attempt attempt) {}

  default List<Call> blockers(Attempt attempt) {
    return List.of();
  }
}
