package io.github.cdiasync.jdbc.internal;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.time.Pause;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * Runs db-scheduler, which polls, sends the heartbeats of claimed calls, and finds those of silent
 * nodes. Its threads are our own, and only hand calls to their executors, which may refuse them.
 */
final class Consumers {
  private static final int MISSED_HEARTBEATS = 6;
  private static final Duration LAST_OUTCOMES = Duration.ofSeconds(2);

  /** It would delete the calls of a method that this node does not know after this time. */
  private static final Duration NEVER = Duration.ofDays(365_000);

  /**
   * Its lines at level INFO name settings that users cannot set. The field keeps the level alive.
   */
  private static final Logger SCHEDULERS_LOG = Logger.getLogger(Scheduler.class.getPackageName());

  private final CountDownLatch stopping = new CountDownLatch(1);
  private final Contact contact;
  private final Demand demand;
  private final Chore otherMethods;
  private final StallCheck stalls;
  private final Scheduler scheduler;
  private final ThreadPoolExecutor threads;
  private volatile boolean started;

  Consumers(
      Host host,
      Database database,
      Enlistment enlistment,
      JdbcSettings settings,
      Collection<DurableMethod> methods,
      DurableDelivery delivery) {
    if (SCHEDULERS_LOG.getLevel() == null) {
      SCHEDULERS_LOG.setLevel(Level.WARNING);
    }
    Platform platform = host.environment().platform();
    contact = new Contact(database, settings.nodeTimeout());
    demand =
        new Demand(
            methods,
            settings.consumers(),
            host.environment().settings(),
            host.engine().timer(),
            contact,
            this::trigger,
            delivery::giveBackWaiting);
    KeyLines keys = new KeyLines(database, demand::wake);
    Outcomes outcomes = new Outcomes(database, keys, demand::wake);
    Completions completions = new Completions(outcomes);
    otherMethods = recoveryOfOtherMethods(host, settings.nodeTimeout(), methods, outcomes);
    Snapshot context = platform.captureContext();
    List<Task<?>> tasks = new ArrayList<>();
    for (DurableMethod method : methods) {
      Consumer<ClaimedRow> run =
          row ->
              context.run(
                  () ->
                      new TakenRow(row, method, outcomes, completions, enlistment, stopping)
                          .run(delivery));
      tasks.add(task(method.name(), run, outcomes));
    }
    int count = demand.consumers();
    threads =
        new ThreadPoolExecutor(
            count,
            count,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            platform.factory("jdbc"));
    threads.allowCoreThreadTimeOut(true);
    String node = Nodes.ownName();
    Claims claims =
        new Claims(
            database, node, (own, now) -> isStopping() ? List.of() : demand.claim(own, keys, now));
    stalls = new StallCheck(host, methods, settings.consumers(), demand, claims);
    scheduler =
        Scheduler.create(database.source, tasks)
            .tableName(claims.table())
            .jdbcCustomization(claims)
            .schedulerName(new SchedulerName.Fixed(node))
            .threads(2 * count + 1) // Demand sets the limit, and this one must never be reached.
            .pollUsingLockAndFetch(0.5, 1)
            .pollingInterval(Demand.TICK)
            .heartbeatInterval(settings.nodeTimeout().dividedBy(MISSED_HEARTBEATS))
            .missedHeartbeatsLimit(MISSED_HEARTBEATS)
            .deleteUnresolvedAfter(NEVER)
            .shutdownMaxWait(Duration.ofMillis(200))
            .executorService(threads)
            .dueExecutor(Executors.newSingleThreadExecutor(platform.factory("jdbc-poll")))
            .housekeeperExecutor(
                Executors.newScheduledThreadPool(2, platform.factory("jdbc-heartbeat")))
            .build();
  }

  /** It waits twice as long, so that a node which has the method comes first. */
  private Chore recoveryOfOtherMethods(
      Host host, Duration timeout, Collection<DurableMethod> methods, Outcomes outcomes) {
    List<String> own = methods.stream().map(DurableMethod::name).toList();
    return new Chore(
        host.engine(),
        timeout,
        () -> {
          if (contact.isSteady()) {
            outcomes.reviveOthers(own, Instant.now().minus(timeout.multipliedBy(2)));
          }
        });
  }

  /** db-scheduler's own ways to end a call would commit the body's connection, so none is used. */
  private Task<ClaimedRow> task(String name, Consumer<ClaimedRow> run, Outcomes outcomes) {
    return Tasks.custom(name, ClaimedRow.class)
        .onDeadExecution(
            (silent, unused) -> {
              if (contact.isSteady()) {
                outcomes.revive(silent.getExecution());
              }
            })
        .onFailure((failed, unused) -> {}) // It is logged, and the row is revived.
        .execute(
            (instance, context) -> {
              try {
                run.accept(instance.getData());
              } finally {
                demand.release(name);
              }
              return (done, unused) -> {};
            });
  }

  /** Returns how many calls this node holds at most. */
  int start() {
    started = true;
    scheduler.start();
    stalls.start();
    otherMethods.start();
    return demand.consumers();
  }

  void wake(String name) {
    demand.wake(name);
  }

  void pausesChanged() {
    demand.pausesChanged();
  }

  private void trigger() {
    scheduler.triggerCheckForDueExecutions();
  }

  private boolean isStopping() {
    return stopping.getCount() == 0;
  }

  void stopTaking() {
    stopping.countDown();
    stalls.stop();
    otherMethods.stop();
  }

  /** Gives the consumers a moment to release their calls, which would else wait for the timeout. */
  void close(Pause pause) {
    pause.until(() -> threads.getCompletedTaskCount() >= threads.getTaskCount(), LAST_OUTCOMES);
    if (started) {
      scheduler.stop();
    }
  }
}
