package io.github.cdiasync.durable.internal.delivery;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a store must do with a call that it has delivered.
 *
 * @param attempt the number of the call's next attempt, if it is retried or postponed
 * @param delay how long the call waits in the store before its next delivery
 * @param reason why it is a dead letter
 * @param failure what the last attempt ended in, if it failed
 * @param onStored to run after the store has committed the change, so that nothing is logged twice
 * @param onNotStored to run instead if it could not, so that the failure is still logged
 */
public record Disposition(
    Kind kind,
    long attempt,
    Duration delay,
    String reason,
    @Nullable Throwable failure,
    Runnable onStored,
    Runnable onNotStored) {
  private static final int LONGEST_REASON = 1000;

  public static final Disposition DONE = of(Kind.DONE, 0, Duration.ZERO);
  public static final Disposition RELEASE = of(Kind.RELEASE, 0, Duration.ZERO);

  /** The changes that a store must be able to make. */
  public enum Kind {
    /** Remove the call. */
    DONE,
    /** Change nothing, and let any node take the call again. That counts as a cut-off. */
    RELEASE,
    /** Deliver it again later, with its cut-offs reset to 0. */
    RETRY,
    /** Deliver it again later. It has not run, so its cut-offs still count. */
    POSTPONE,
    /** Deliver it again later, to a node that may know its method. */
    UNKNOWN,
    /** Keep it as a dead letter. */
    DEAD_LETTER
  }

  public static Disposition of(Kind kind, long attempt, Duration delay) {
    return new Disposition(kind, attempt, delay, "", null, () -> {}, () -> {});
  }

  public static Disposition deadLetter(String reason) {
    String shortened = reason.substring(0, Math.min(reason.length(), LONGEST_REASON));
    return new Disposition(Kind.DEAD_LETTER, 0, Duration.ZERO, shortened, null, () -> {}, () -> {});
  }

  Disposition after(Throwable thrown) {
    return new Disposition(kind, attempt, delay, reason, thrown, onStored, onNotStored);
  }

  public Disposition whenStored(Runnable action) {
    return new Disposition(kind, attempt, delay, reason, failure, action, onNotStored);
  }

  Disposition whenNotStored(Runnable action) {
    return new Disposition(kind, attempt, delay, reason, failure, onStored, action);
  }
}
