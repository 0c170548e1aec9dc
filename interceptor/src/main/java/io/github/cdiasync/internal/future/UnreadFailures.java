package io.github.cdiasync.internal.future;

import io.github.cdiasync.internal.stats.FailureLog;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.time.PeriodicCheck;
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
public final class UnreadFailures {
  private static final String BLIND_SPOT =
      " (Passing a future that has already failed to allOf or anyOf does not count.)";

  /** How many exceptions of one method are kept. Of any more, only the class is. */
  static final int MAX_KEPT = 100;

  private final Map<FutureSupport, Semaphore> roomForExceptions = new ConcurrentHashMap<>();
  private final FailureLog log;
  private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
  private final Set<Watch> watches = ConcurrentHashMap.newKeySet();
  private final PeriodicCheck check;

  public UnreadFailures(Timer timer, Executor callbacks, FailureLog log) {
    this.log = log;
    // A Cleaner would need a thread that a server does not manage.
    this.check =
        new PeriodicCheck(
            timer,
            Duration.ofMillis(250),
            () -> {
              Reference<?> first = unreachable.poll();
              if (first != null) {
                callbacks.execute(() -> logUnreachable(first));
              }
              return !watches.isEmpty();
            });
  }

  Watch watch(Object future, FutureSupport method, Throwable failure) {
    Watch watch = new Watch(future, method, failure);
    watches.add(watch);
    check.start();
    return watch;
  }

  private void logUnreachable(Reference<?> first) {
    for (Reference<?> next = first; next != null; next = unreachable.poll()) {
      if (next instanceof Watch watch && watch.dismiss()) {
        log.warn(
            watch.method
                + (watch.failure == null ? " failed with " + watch.type.getName() : " failed")
                + ", and nobody read its future. Read the result, or make the method void"
                + " to get an AsyncFailure event."
                + BLIND_SPOT,
            watch.failure);
      }
    }
  }

  /** Logs what is still unread, once for each method, since no later chance will come. */
  public void close() {
    Map<FutureSupport, List<Watch>> byMethod =
        watches.stream()
            .filter(Watch::dismiss)
            .collect(Collectors.groupingBy(watch -> watch.method));
    byMethod.forEach(
        (method, unread) ->
            Log.warn(
                method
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
    private final FutureSupport method;
    private final Class<?> type;
    private final @Nullable Throwable failure;

    private Watch(Object future, FutureSupport method, Throwable failure) {
      super(future, unreachable);
      this.method = method;
      this.type = failure.getClass();
      this.failure = room().tryAcquire() ? failure : null;
    }

    private Semaphore room() {
      return roomForExceptions.computeIfAbsent(method, first -> new Semaphore(MAX_KEPT));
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
