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
import java.util.stream.Collectors;

/** Logs the failure of a future that became unreachable without anybody having read it. */
final class UnreadFailures {
  private static final String BLIND_SPOT =
      " (Passing a future that has already failed to allOf or anyOf does not count.)";

  private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private final Patrol patrol;

  UnreadFailures(Timer timer, Executor courier) {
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
      if (next instanceof Watch watch && watches.remove(watch)) {
        Log.warn(
            watch.plan
                + " failed, and nobody read its future. Read the result, or make the method void"
                + " to get an AsyncFailure event."
                + BLIND_SPOT,
            watch.failure);
      }
    }
  }

  /** Logs what is still unread, once for each method, since no later chance will come. */
  void close() {
    Map<MethodPlan, List<Watch>> byMethod =
        watches.stream().collect(Collectors.groupingBy(watch -> watch.plan));
    watches.clear();
    byMethod.forEach(
        (plan, unread) ->
            Log.warn(
                plan
                    + " failed "
                    + unread.size()
                    + " time(s), and nobody read its future before shutdown."
                    + BLIND_SPOT
                    + " One failure follows.",
                unread.get(0).failure));
  }

  /** One failed future. */
  final class Watch extends PhantomReference<Object> {
    private final MethodPlan plan;
    private final Throwable failure;

    private Watch(Object future, MethodPlan plan, Throwable failure) {
      super(future, unreachable);
      this.plan = plan;
      this.failure = failure;
    }

    void dismiss() {
      watches.remove(this);
    }
  }
}
