package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.Patrol;
import io.github.cdiasync.internal.time.Timer;
import java.lang.ref.PhantomReference;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Logs the failure of a future that became unreachable without anybody having read it. */
final class UnreadFailures {
  private static final String BLIND_SPOT =
      " (Passing a future that has already failed to allOf or anyOf does not count.)";

  /** How many exceptions of one method are kept. Of any more, only the class is. */
  static final int MAX_KEPT = 100;

  private final Map<MethodPlan, Semaphore> roomForExceptions = new ConcurrentHashMap<>();
  private final FailureLog log;
  private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private final Patrol patrol;

  UnreadFailures(Timer timer, Executor courier, FailureLog log) {
    this.log = log;
    // A Cleaner would need a thread that a server does not manage.
    this.patrol =
        new Patrol(
            timer,
            Duration.ofMillis(250),
            () -> {
              Reference<?> first = unreachable.poll();
              if (first != null) {
                courier.execute(() -> logUnreachable(first));
              }
              return !watches.isEmpty();
            });
  }

  Watch watch(Object future, MethodPlan plan, Throwable failure) {
    Watch watch = new Watch(future, plan, failure);
    watches.add(watch);
    patrol.start();
    return watch;
  }

  private void logUnreachable(Reference<?> first) {
    for (Reference<?> next = first; next != null; next = unreachable.poll()) {
      if (next instanceof Watch watch && watch.dismiss()) {
        log.warn(
            watch.plan
                + (watch.failure == null ? " failed with " + watch.type.getName() : " failed")
                + ", and nobody read its future. Read the result, or make the method void"
                + " to get an AsyncFailure event."
                + BLIND_SPOT,
            watch.failure);
      }
    }
  }

  /** Logs what is still unread, once for each method, since no later chance will come. */
  void close() {
    Map<MethodPlan, List<Watch>> byMethod =
        watches.stream().filter(Watch::dismiss).collect(Collectors.groupingBy(watch -> watch.plan));
    byMethod.forEach(
        (plan, unread) ->
            Log.warn(
                plan
                    + " failed "
                    + unread.size()
                    + " time(s), and nobody read its future before shutdown."
                    + BLIND_SPOT
                    + " One failed with "
                    + unread.get(0).type.getName(),
                unread.stream()
                    .flatMap(watch -> Stream.ofNullable(watch.failure))
                    .findFirst()
                    .orElse(null)));
  }

  /** One failed future. */
  final class Watch extends PhantomReference<Object> {
    private final MethodPlan plan;
    private final Class<?> type;
    private final @Nullable Throwable failure;

    private Watch(Object future, MethodPlan plan, Throwable failure) {
      super(future, unreachable);
      this.plan = plan;
      this.type = failure.getClass();
      this.failure = room().tryAcquire() ? failure : null;
    }

    private Semaphore room() {
      return roomForExceptions.computeIfAbsent(plan, first -> new Semaphore(MAX_KEPT));
    }

    /** Ends the watch, and tells whether it was still on. */
    boolean dismiss() {
      boolean watched = watches.remove(this);
      if (watched && failure != null) {
        room().release();
      }
      return watched;
    }
  }
}
