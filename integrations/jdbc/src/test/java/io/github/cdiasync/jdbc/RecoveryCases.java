package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.internal.time.Deadline;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.Synchronization;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/**
 * Nodes that stop or fall silent, a database that is away, and rows that are not as they should be.
 */
interface RecoveryCases extends Cases {
  @Test
  default void longCallOnALiveNodeIsNeverTaken() throws Exception {
    script().holdAtGate();
    cluster().set("jdbc.node-timeout", "4s");
    Jobs jobs = start();
    start();
    jobs.plain("held");
    script().awaitRun("held");
    long first = Long.parseLong(cluster().sql("select last_heartbeat from @calls").get(0));

    until(
        "heartbeats have outlasted the timeout",
        () -> cluster().count("@calls where last_heartbeat > " + (first + 6000)) == 1);

    assertThat(script().ran).hasSize(1);
  }

  /** Makes this thread's commit wait at the gate, as JPA's flush does if it meets a locked row. */
  private void flushSlowly() {
    new TransactionSynchronizationRegistryImple()
        .registerInterposedSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {
                script().ran.add("flush");
                until("the gate opens", () -> script().gate.getCount() == 0);
              }

              @Override
              public void afterCompletion(int status) {}
            });
  }

  @Test
  default void slowFlushOfOneBodyDoesNotStopTheHeartbeatsOfOthers() throws Exception {
    script().body =
        (text, attempt) -> {
          if (text.equals("held")) {
            script().gate.await();
          } else {
            flushSlowly();
          }
        };
    cluster().set("jdbc.node-timeout", "4s");
    Jobs jobs = start();
    jobs.defaults("held");
    jobs.plain("flushes");
    script().awaitRun("held");
    script().awaitRun("flush");
    long later = System.currentTimeMillis() + 6000;

    until(
        "heartbeats have outlasted the timeout, or a call runs again",
        () ->
            cluster().count("@calls where last_heartbeat > " + later) == 2
                || script().ran.size() > 3);

    assertThat(script().ran).containsExactlyInAnyOrder("held", "flushes", "flush");
  }

  @Test
  default void cancelDoesNotWaitForTheFlushOfABody() throws Exception {
    script().body = (text, attempt) -> flushSlowly();
    Node node = cluster().start(Jobs.class);
    node.get(Jobs.class).keyed("a", "reminder");
    script().awaitRun("flush");

    assertThat(
            CompletableFuture.supplyAsync(() -> node.get(AsyncAdmin.class).cancel(CallQuery.all())))
        .succeedsWithin(Duration.ofSeconds(30))
        .isEqualTo(1L);

    script().gate.countDown();
    cluster().awaitNoCalls();
    assertThat(cluster().notes()).isEmpty();
    assertThat(script().failures).isEmpty();
  }

  @Test
  default void bodyWhoseCallWasTakenCannotCommit() throws Exception {
    script().body =
        (text, attempt) -> {
          if (attempt == 1) {
            script().gate.await();
          }
        };
    start().keyed("a", "work");
    script().awaitRun("work");

    cluster().sql("update @calls set last_heartbeat = 1");
    start();
    cluster().awaitNoCalls();
    script().gate.countDown();

    cluster().awaitLog("the call was taken from it");
    assertThat(script().ran).hasSize(2);
    assertThat(cluster().notes()).containsExactly("work");
  }

  @Test
  default void stopReleasesTheCallsThatItCutsOff() throws Exception {
    script().holdAtGate();
    Node first = cluster().set("shutdown-timeout", "0s").start(Jobs.class);
    first.get(Jobs.class).plain("held");
    script().awaitRun("held");

    first.close();

    assertThat(cluster().count("@calls where picked = false and consecutive_failures = 0"))
        .isEqualTo(1);
    assertThat(cluster().notes()).isEmpty();
    assertThat(script().failures).isEmpty();
    until(
        "its threads have ended",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(t -> t.getName().contains("-jdbc")));
  }

  @Test
  default void outageRefusesCallersAndWorkersRecoverWithoutRepeatingWork() throws Exception {
    AtomicBoolean away = new AtomicBoolean();
    cluster().wrapper = pool -> Proxies.refusing(pool, away::get);
    script().body = (text, attempt) -> away.set(text.equals("before"));
    Jobs jobs = start();
    jobs.defaults("before");
    cluster().awaitLog("cannot be written");
    cluster().awaitLog("cannot be taken");

    assertThatThrownBy(() -> jobs.plain("secret"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("Connection refused");
    transactions().begin();
    assertThatThrownBy(() -> jobs.plain("secret")).isInstanceOf(RejectedExecutionException.class);
    transactions().commit();
    away.set(false);
    jobs.plain("after");

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("before", "after");
    assertThat(cluster().log)
        .noneMatch(line -> line.contains("secret"))
        .filteredOn(line -> line.contains("cannot be taken"))
        .hasSize(1);
  }

  @Test
  default void nodeGetsAWholeTimeoutToSendItsHeartbeatsAfterAnOutage() throws Exception {
    AtomicBoolean away = new AtomicBoolean();
    cluster().wrapper = pool -> Proxies.refusing(pool, away::get);
    Jobs caller = startCaller();
    caller.plain("on another node");
    cluster().sql("update @calls set picked = true, last_heartbeat = ?", Long.MAX_VALUE);
    cluster().set("jdbc.node-timeout", "2s");
    start();
    away.set(true);
    until("the outage has outlasted the timeout", Deadline.after(Duration.ofSeconds(2))::passed);
    cluster().sql("update @calls set last_heartbeat = 1");

    Deadline timeout = Deadline.after(Duration.ofSeconds(2));
    away.set(false);

    until("the call is taken over", () -> cluster().count("@calls where last_heartbeat = 1") == 0);
    assertThat(timeout.passed()).isTrue();
  }

  @Test
  default void removedMethodWhoseLastNodeDiedDoesNotKeepItsKeys() throws Exception {
    Jobs jobs = startCaller();
    List<String> keys = List.of("running", "cancelled", "committed");
    for (String key : keys) {
      jobs.keyed(key, "removed");
    }
    cluster().sql("update @calls set task_name = 'gone', picked = true, last_heartbeat = 1");
    cluster().sql("update @calls set cancelled = true where key_text = 'cancelled'");
    for (String key : keys) {
      jobs.keyed(key, "after " + key);
    }
    cluster().sql("update @calls set execution_time = null where picked = false");
    cluster()
        .sql("update @calls set turn = null, ended = 1 where key_text = 'committed' and picked");
    cluster()
        .sql(
            "insert into @calls (task_instance, task_name, made_at, picked, last_heartbeat, ended) values ('no key', 'gone', 1, true, 1, 1)");

    Node node = cluster().set("jdbc.node-timeout", "1s").start(Jobs.class);

    until("only one key has calls", () -> cluster().count("@calls") == 2);
    assertThat(script().ran).containsOnly("after cancelled", "after committed");
    AsyncAdmin admin = node.get(AsyncAdmin.class);
    CallQuery removed = CallQuery.all().withMethod("gone");
    until("its call waits", () -> admin.count(removed.withState(CallInfo.State.WAITING)) == 1);
    assertThat(admin.cancel(removed)).isOne();
    script().awaitRun("after running");
  }

  @Test
  default void malformedRowIsADeadLetterAndOneThatNoNodeKnowsIsKept() throws Exception {
    Jobs jobs = startCaller();
    for (String text : List.of("garbage", "nothing", "newer", "unknown", "silent", "fine")) {
      jobs.keyed(text.matches("garbage|nothing|fine") ? "a" : text, text);
    }
    cluster().sql("update @calls set task_data = '{' where task_data like '%garbage%'");
    cluster().sql("update @calls set task_data = null where task_data like '%nothing%'");
    cluster().sql("update @calls set task_data = '{\"format\":2}' where task_data like '%newer%'");
    cluster()
        .sql(
            "update @calls set task_name = 'gone', execution_time = 1 where key_text in ('unknown', 'silent')");
    cluster().sql("update @calls set picked = true, last_heartbeat = 1 where key_text = 'silent'");

    cluster().set("jdbc.node-timeout", "1s");
    start();
    script().awaitRun("fine");
    cluster().awaitLog("its format is newer");
    // db-scheduler deletes unknown rows in the round after the one that has found them.
    for (int round = 0; round < 3; round++) {
      cluster().sql("update @calls set picked = true, last_heartbeat = 1 where key_text = 'newer'");
      until(
          "a round of recovery",
          () -> cluster().count("@calls where key_text = 'newer' and picked = false") == 1);
    }

    assertThat(cluster().count("@dead_letters where reason like 'malformed%'")).isEqualTo(2);
    assertThat(cluster().sql("select key_text from @calls"))
        .containsExactlyInAnyOrder("newer", "unknown", "silent");
    cluster().awaitLog("'gone'");
    assertThat(cluster().log)
        .anyMatch(
            line -> line.contains("no method of this node can run") && line.contains("'gone'"));
  }

  @Test
  default void executorThatRefusesCostsNoAttemptAndNoConsumer() throws Exception {
    AtomicInteger refusals = new AtomicInteger(25);
    Node node =
        cluster()
            .set("jdbc.consumers", "1")
            .set("default-executor", "moody")
            .start(Jobs.class, Moody.class);
    node.get(Moody.class).refuses = () -> refusals.decrementAndGet() > 0;
    script().body = (text, attempt) -> script().ran.add("attempt " + attempt);

    node.get(Jobs.class).plain("work");

    until(
        "it has ended",
        () -> {
          cluster().makeDue();
          return cluster().count("@calls") == 0;
        });
    assertThat(script().ran).containsExactly("work", "attempt 1");
  }

  @Singleton
  @Named("moody")
  class Moody implements Executor {
    volatile BooleanSupplier refuses;

    @Override
    public void execute(Runnable task) {
      if (refuses.getAsBoolean()) {
        throw new RejectedExecutionException("full");
      }
      new Thread(task).start();
    }
  }
}
