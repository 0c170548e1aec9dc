package io.github.cdiasync.internal.engine;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tracks which call waits for which, to fail a wait that could never end and hurry the others. */
final class Waits {
  private static final int MAX_DEPTH = 64;

  private Waits() {}

  /**
   * Announces that this thread is about to block on a call.
   *
   * @return the call whose body is waiting, to pass to {@link #end}
   * @throws IllegalStateException if the wait could never end
   */
  static @Nullable Call begin(@Nullable Call target) {
    if (target == null) {
      return null;
    }
    target.composed = false; // It was only converted, for this wait.
    Frame frame = target.plan.engine.frames.current();
    Call waiter = frame != null && frame.isWorker ? frame.call : null;
    try {
      if (waiter != null) {
        follow(waiter, target);
      }
      if (frame != null) {
        markNeeded(target, frame.origin());
      }
      target.plan.stages.awaited(target);
    } catch (IllegalStateException hopeless) {
      end(waiter);
      throw hopeless;
    }
    return waiter;
  }

  /** Notes that a call's future may have become part of another, as through {@code thenCompose}. */
  static void composed(@Nullable Call target) {
    if (target != null && target.isWaiting()) {
      target.composed = true;
      target.plan.stages.needed(target);
    }
  }

  static void end(@Nullable Call waiter) {
    if (waiter != null) {
      waiter.awaiting = null;
    }
  }

  /**
   * Notes that one call cannot end before another. Each waiter notes this before it looks, so of
   * the waiters that close a cycle the last one sees it.
   */
  static void follow(Call waiter, @Nullable Call target) {
    waiter.awaiting = target;
    Set<Call> seen = new LinkedHashSet<>();
    if (target != null && isStuck(waiter, seen, 0) && closesOn(waiter, seen)) {
      waiter.awaiting = null;
      throw new IllegalStateException(
          waiter
              + " would wait for ever for "
              + target
              + ", which cannot start until a waiting call gives up its place under"
              + " maxConcurrency. Raise the limit, or do not wait for one call inside the other.");
    }
  }

  private static boolean isStuck(Call call, Set<Call> seen, int depth) {
    if (!seen.add(call)) {
      return true;
    }
    List<Call> blockers = blockers(call);
    return depth < MAX_DEPTH
        && !blockers.isEmpty()
        && blockers.stream().allMatch(blocker -> isStuck(blocker, seen, depth + 1));
  }

  private static boolean closesOn(Call waiter, Set<Call> stuck) {
    return stuck.stream().anyMatch(call -> blockers(call).contains(waiter));
  }

  private static List<Call> blockers(Call call) {
    Call awaited = call.awaiting;
    if (awaited != null) {
      return awaited.isEnded() ? List.of() : List.of(awaited);
    }
    return call.plan.stages.blockers(call);
  }

  private static void markNeeded(Call target, Origin waiter) {
    Call call = target;
    for (int depth = 0; call != null && depth < MAX_DEPTH; depth++, call = call.awaiting) {
      if (call.isWaiting()) {
        call.origin = waiter;
        call.needed = true;
        call.plan.stages.needed(call);
      }
    }
  }
}
