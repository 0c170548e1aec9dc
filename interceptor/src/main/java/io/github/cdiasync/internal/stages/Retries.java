package io.github.cdiasync.internal.stages;

import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.runtime.TimedQueue;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.RetryPolicy;
import io.github.cdiasync.internal.time.Timer;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** Gives a failed call another attempt, after a wait in which it holds nothing of a later stage. */
public final class Retries implements Stage {
  private static final int KEPT_EXCEPTIONS = 20;

  private final RetryPolicy policy;
  private final Stage next;
  private final QueueLimit room;
  private final TimedQueue backOff;
  private final AtomicInteger inBackOff = new AtomicInteger();

  /** The latest different failures, by their text. Guarded by itself. */
  private final Map<String, Example> examples = new LinkedHashMap<>();

  /** It is text, since an exception may hold on to any of the application's objects. */
  private record Example(String text, String stackTrace) {}

  public Retries(Engine engine, Timer timer, RetryPolicy policy, Capacity capacity, Stage next) {
    this.room = new QueueLimit(capacity);
    this.policy = policy;
    this.next = next;
    this.backOff = engine.newTimedQueue(timer, false, next, (attempt, change) -> count(change));
  }

  private void count(int change) {
    room.count(change);
    inBackOff.addAndGet(change);
  }

  @Override
  public Stage next() {
    return next;
  }

  @Override
  public Wait waitsFor() {
    return Wait.RETRY;
  }

  /** Calls that fail at once leave the threads free, so no later stage would ever be full. */
  @Override
  public void accept(Attempt attempt, boolean onCaller) {
    while (inBackOff.get() >= Math.max(1, room.capacity().queueSize())
        && !attempt.isAdmitted()
        && !attempt.isEnded()) {
      room.awaitRoom(attempt, onCaller, "the queue of its calls waiting for a retry");
    }
    next.accept(attempt, onCaller);
  }

  @Override
  public boolean retries(Attempt failed, Throwable failure) {
    return policy.retries(failed.number(), failure);
  }

  @Override
  public void retry(Attempt attempt, Throwable failure) {
    Duration delay = policy.delayAfter(attempt.number() - 1);
    Instant due = backOff.now().plus(delay);
    if (Log.isDebugging()) {
      Log.debug(
          attempt
              + " failed, and gets attempt "
              + attempt.number()
              + " in "
              + Names.duration(delay),
          failure);
    }
    attempt.follows(describe(failure));
    attempt.call().announceRetry(failure, delay);
    try {
      backOff.add(attempt, due);
    } catch (RejectedExecutionException noTimer) {
      noTimer.addSuppressed(failure);
      attempt.reject(noTimer);
    }
  }

  /** Calls that fail together often fail alike, and then share one string and one stack trace. */
  private String describe(Throwable failure) {
    String text = Names.brief(failure);
    Example kept = example(text).orElseGet(() -> new Example(text, Names.stackTrace(failure)));
    synchronized (examples) {
      examples.remove(text);
      examples.put(kept.text, kept);
      if (examples.size() > KEPT_EXCEPTIONS) {
        examples.remove(examples.keySet().iterator().next());
      }
    }
    return kept.text;
  }

  private Optional<Example> example(String text) {
    synchronized (examples) {
      return Optional.ofNullable(examples.get(text));
    }
  }

  @Override
  public Optional<String> stackTraceOf(String error) {
    return example(error).map(Example::stackTrace);
  }

  @Override
  public Optional<Duration> timeLeft(Attempt attempt) {
    return backOff.timeLeft(attempt);
  }

  @Override
  public void ended(Attempt attempt) {
    if (attempt.isSkipped()) {
      backOff.remove(attempt);
    }
  }
}
