package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.tuple;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.admin.Overview;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** An operator's work on calls in the database, from a node that runs none of them. */
interface AdminCases extends Cases {
  CallQuery DEAD = CallQuery.all().withState(State.DEAD);

  private Node operator() throws SQLException {
    Node node = cluster().set("jdbc.consumers", "0").start(Jobs.class);
    cluster().set("jdbc.consumers", "16");
    return node;
  }

  private static List<CallInfo> all(AsyncAdmin admin, CallQuery query) {
    List<CallInfo> calls = new ArrayList<>();
    String after = null;
    do {
      AsyncAdmin.Page page = admin.find(query, 2, after);
      calls.addAll(page.calls());
      after = page.next().orElse(null);
    } while (after != null);
    return calls;
  }

  @Test
  default void callsAreFoundInEveryStateAPageAtATime() throws Exception {
    script().body =
        (text, attempt) -> {
          switch (text) {
            case "held" -> script().gate.await();
            case "dead" -> throw new IllegalArgumentException("no <such> thing");
            default -> throw new IOException("down");
          }
        };
    AsyncAdmin admin = operator().get(AsyncAdmin.class);
    admin.pause("limited");
    Jobs jobs = start();
    Instant tomorrow = Instant.now().plusSeconds(86_400);
    jobs.plain("dead");
    jobs.latest("x", "fails", null);
    jobs.keyed("a", "held");
    for (int i = 0; i < 3; i++) {
      jobs.keyed("a", "behind");
    }
    for (int i = 0; i < 5; i++) {
      jobs.at("k" + i, "later", tomorrow);
    }
    until(
        "all are in their states",
        () ->
            admin.count(CallQuery.all().withState(State.RETRYING)) == 1
                && admin.count(DEAD) == 1
                && cluster().count("@calls where execution_time is null") == 3);
    script().awaitRun("held");
    jobs.limited("paused");

    List<CallInfo> calls = all(admin, CallQuery.all());

    assertThat(calls).extracting(CallInfo::id).doesNotHaveDuplicates();
    assertThat(
            calls.stream()
                .collect(
                    Collectors.groupingBy(
                        call -> call.state() + " " + call.waitsFor().orElse(""),
                        Collectors.counting())))
        .isEqualTo(
            Map.of(
                "RUNNING ",
                1L,
                "WAITING the end of a pause",
                1L,
                "WAITING its key",
                3L,
                "RETRYING a retry",
                1L,
                "SCHEDULED its time",
                5L,
                "DEAD ",
                1L));
    assertThat(all(admin, CallQuery.all().withKey("a")))
        .hasSize(4)
        .allMatch(call -> call.key().get().equals("a"));
    assertThat(all(admin, CallQuery.of(Jobs.class, "at").withKey("k3")))
        .singleElement()
        .satisfies(call -> assertThat(call.dueAt().get()).isAfterOrEqualTo(tomorrow));
    assertThat(((Operations) admin).countUpTo(7, CallQuery.all())).isEqualTo(7);
    assertThat(admin.count(CallQuery.all())).isEqualTo(12);
    assertThat(admin.count(CallQuery.all().withUntil(Instant.EPOCH))).isZero();
    CallInfo dead = admin.find(all(admin, DEAD).get(0).id()).orElseThrow();
    assertThat(dead.method()).isEqualTo(Jobs.class.getName() + ".plain(String)");
    assertThat(dead.failures())
        .extracting(CallInfo.Failure::error)
        .containsExactly("java.lang.IllegalArgumentException: no <such> thing");
    assertThat(dead.stackTrace().get()).contains("Jobs.plain");
    assertThat(admin.find("'; \0")).isEmpty();
  }

  @Test
  default void overviewCountsTheStoredCallsAndListsTheNodes() throws Exception {
    Node node = operator();
    Node other = operator();
    node.get(Jobs.class).plain("waits");
    cluster().sql("update @calls set execution_time = execution_time - 3600000");
    cluster()
        .sql(
            "insert into @calls (task_instance, task_name, execution_time, made_at) values ('1', 'removed', 1, 1)");
    Overview overview = node.get(Operations.class).overview();

    Overview.Reading reading = overview.read();

    assertThat(reading.methods())
        .filteredOn(method -> method.load().count(State.WAITING) == 1)
        .extracting(
            Overview.MethodState::name, method -> method.load().longestWait().toHours() == 1)
        .containsExactly(
            tuple(Jobs.class.getName() + ".plain(String)", true), tuple("removed", false));
    assertThat(reading.nodes())
        .extracting(StoreAdmin.Node::isThisOne)
        .containsExactlyInAnyOrder(true, false);
    assertThat(node.get(AsyncAdmin.class).cancel(CallQuery.all().withMethod("removed"))).isOne();
    other.close();
    assertThat(overview.read().nodes()).hasSize(1);
    node.pool.close();
    assertThat(overview.read().storeProblems()).containsOnlyKeys("database");
    assertThatIllegalStateException().isThrownBy(() -> node.get(AsyncAdmin.class).count(DEAD));
  }

  @Test
  default void cancelledCallsNeverRunAndFreeTheirKey() throws Exception {
    Node node = operator();
    Jobs jobs = node.get(Jobs.class);
    AsyncAdmin admin = node.get(AsyncAdmin.class);
    jobs.at("paid", "reminder", Instant.now().plusSeconds(3600));
    jobs.at("open", "other reminder", Instant.now().plusSeconds(3600));
    jobs.plain("plain");
    script().body =
        (text, attempt) -> {
          if (text.equals("fails")) {
            throw new IOException();
          }
        };

    assertThat(admin.cancel(CallQuery.of(Jobs.class, "at").withKey("paid"))).isOne();
    assertThat(admin.cancel(CallQuery.all().withMethod("plain"))).isOne();
    jobs.latest("a", "fails", null);
    jobs.keyed("a", "behind it");
    start();
    until("a back-off", () -> admin.count(CallQuery.all().withState(State.RETRYING)) == 1);
    assertThat(admin.cancel(CallQuery.of(Jobs.class, "latest"))).isOne();

    script().awaitRun("behind it");
    cluster().makeDue();
    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("fails", "behind it", "other reminder");
  }

  @Test
  default void runningCallShowsItsProgressAndIsCancelledFromAnotherNode() throws Exception {
    Node worker = cluster().start(Jobs.class);
    AsyncAdmin admin = operator().get(AsyncAdmin.class);
    script().body =
        (text, attempt) -> {
          if (text.equals("held")) {
            worker.get(CurrentCall.class).progress(2, 5);
            script().gate.await();
          }
        };
    worker.get(Jobs.class).keyed("a", "held");
    worker.get(Jobs.class).keyed("a", "next");
    CallQuery running = CallQuery.all().withState(State.RUNNING);
    until(
        "progress",
        () -> all(admin, running).stream().anyMatch(call -> call.progress().isPresent()));
    CallInfo call = all(worker.get(AsyncAdmin.class), running).get(0);
    assertThat(worker.get(AsyncAdmin.class).count(running)).isOne();
    assertThat(all(admin, running).get(0).toString()).isEqualTo(call.toString()).contains("2 of 5");
    assertThat(call.thread().get()).startsWith("cdi-async-default");

    assertThat(admin.cancel(CallQuery.byId(call.id()))).isOne();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("held", "next");
    assertThat(cluster().notes()).containsExactly("next");
    assertThat(script().failures).isEmpty();
    assertThat(admin.count(DEAD)).isZero();
  }

  @Test
  default void bodyThatEndsBeforeItsNodeHearsOfTheCancelCommitsNothing() throws Exception {
    AsyncAdmin admin = operator().get(AsyncAdmin.class);
    script().body =
        (text, attempt) -> script().ran.add("cancelled " + admin.cancel(CallQuery.all()));

    start().plain("rolled back");

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("rolled back", "cancelled 1");
    assertThat(cluster().notes()).isEmpty();
    assertThat(admin.count(DEAD)).isZero();
  }

  @Test
  default void deadLettersAreRetriedInOrderOrDeleted() throws Exception {
    script().body =
        (text, attempt) -> {
          throw new IOException("attempt " + attempt);
        };
    Jobs jobs = start();
    AsyncAdmin admin = operator().get(AsyncAdmin.class);
    for (String text : List.of("1", "2", "3")) {
      jobs.keyed("a", text);
    }
    jobs.plain("deleted");
    cluster().awaitNoCalls();
    CallInfo plain = all(admin, DEAD.withMethod("plain")).get(0);
    assertThat(plain.failures()).extracting(CallInfo.Failure::attempt).containsExactly(1, 2, 3, 4);
    assertThat(admin.cancel(DEAD)).isZero();
    assertThat(admin.retry(CallQuery.byId(plain.id()))).isOne();
    cluster().awaitNoCalls();
    assertThat(admin.find(plain.id()).get().failures()).hasSize(8);
    script().ran.clear();
    script().body = (text, attempt) -> script().ran.add("attempt " + attempt);

    assertThat(admin.delete(CallQuery.byId(plain.id()))).isOne();
    assertThat(admin.retry(CallQuery.all().withKey("a"))).isEqualTo(3);

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("1", "attempt 1", "2", "attempt 1", "3", "attempt 1");
    assertThat(admin.retry(DEAD)).isZero();
  }

  @Test
  default void operatorsWhoRetryTogetherPutEachDeadLetterBackOnce() throws Exception {
    Node node = operator();
    for (int i = 0; i < 600; i++) {
      cluster()
          .sql(
              "insert into @dead_letters (seq, id, name, made_at, failed_at, attempts, reason) values (?, ?, 'plain', 1, 1, 1, '')",
              i,
              "id" + i);
    }
    AsyncAdmin admin = node.get(AsyncAdmin.class);

    CompletableFuture<Long> first = CompletableFuture.supplyAsync(() -> admin.retry(DEAD));
    long second = admin.retry(DEAD);

    assertThat(first.get() + second).isEqualTo(600);
    assertThat(admin.cancel(CallQuery.all())).isEqualTo(600);
    assertThat(admin.count(CallQuery.all())).isZero();
  }

  @Test
  default void pauseHoldsOnEveryNodeAndOutlastsTheNodeThatSetIt() throws Exception {
    try (Node first = operator()) {
      first.get(AsyncAdmin.class).pause("plain");
      first.get(AsyncAdmin.class).pause(Jobs.class.getName() + ".plain");
    }
    Jobs jobs = start();
    jobs.plain("paused");
    jobs.defaults("other");
    script().awaitRun("other");
    AsyncAdmin admin = operator().get(AsyncAdmin.class);

    assertThat(admin.paused()).containsExactly(Jobs.class.getName() + ".plain(String)");
    assertThat(script().ran).containsExactly("other");
    admin.resume("plain");
    script().awaitRun("paused");
  }

  @Test
  default void scheduleRunsNowOnceForAllNodes() throws Exception {
    script().holdAtGate();
    AsyncAdmin one = cluster().start(ScheduleCases.Nightly.class).get(AsyncAdmin.class);
    AsyncAdmin two = cluster().start(ScheduleCases.Nightly.class).get(AsyncAdmin.class);
    assertThat(two.schedules().get(0).lastRun()).isEmpty();

    assertThat(one.runNow("nightly")).isTrue();
    assertThat(two.runNow("nightly")).isFalse();

    script().awaitRun("held");
    assertThat(two.schedules().get(0).lastRun()).contains(cluster().clock.now());
    assertThat(two.schedules().get(0).nextRun()).isEqualTo("2026-01-01T02:00:00Z");
  }

  @Test
  default void callsThatNoNodeTakesAreAStall() throws Exception {
    script().holdAtGate();
    Jobs jobs = cluster().set("stall-after", "200ms").start(Jobs.class).get(Jobs.class);
    jobs.limited("held");
    script().awaitRun("held");

    jobs.limited("behind");

    cluster()
        .awaitLog(
            "Jobs.limited(String) on executor 'default' is stalled: its calls wait in the database");
  }

  @Test
  default void keyThatABodyHoldsForLongIsAStall() throws Exception {
    script().holdAtGate();
    Jobs jobs = cluster().set("stall-after", "200ms").start(Jobs.class).get(Jobs.class);

    jobs.keyed("a", "held");
    jobs.keyed("a", "behind");

    cluster().awaitLog("Jobs.keyed(String, String) on executor 'default' is stalled");
  }

  @Test
  default void pauseHoldsAtOnceOnAnotherNodeAndTakesBackWhatHasNotStarted() throws Exception {
    script().holdAtGate();
    Node worker = cluster().set("executor.default.max-threads", "2").start(Jobs.class, Busy.class);
    AsyncAdmin admin = operator().get(AsyncAdmin.class);
    worker.get(Busy.class).hold();
    worker.get(Busy.class).hold();
    worker.get(Jobs.class).plain("taken");
    until("it is taken", () -> cluster().count("@calls where picked = true") == 1);

    admin.pause("plain");
    worker.get(Jobs.class).plain("made later");

    until("both wait", () -> admin.count(CallQuery.all().withState(State.WAITING)) == 2);
    script().gate.countDown();
    worker.get(Jobs.class).defaults("other");
    script().awaitRun("other");
    assertThat(script().ran).containsExactly("other");
    script().body = (text, attempt) -> script().ran.add("attempt " + attempt);
    admin.resume("plain");
    cluster().awaitNoCalls();
    assertThat(script().ran).contains("taken", "made later").doesNotContain("attempt 2");
  }

  @ApplicationScoped
  class Busy {
    @Inject Script script;

    @Async
    public void hold() throws InterruptedException {
      script.gate.await();
    }
  }

  @Test
  default void cancelTakesTheCallsThatWereMergedIntoItAndNoLaterOne() throws Exception {
    Node node = operator();
    Jobs jobs = node.get(Jobs.class);
    AsyncAdmin admin = node.get(AsyncAdmin.class);
    jobs.latest("k", "replaced", Duration.ofHours(1));
    jobs.latest("k", "newest", Duration.ofHours(2));
    assertThat(admin.cancel(CallQuery.byId(all(admin, CallQuery.all()).get(1).id()))).isOne();
    assertThat(admin.count(CallQuery.all())).isZero();
    script().holdAtGate();
    start().once("held", null);
    script().awaitRun("held");
    jobs.once("skipped", Duration.ofHours(1));

    admin.cancel(CallQuery.all().withState(State.RUNNING));
    jobs.once("again", null);

    cluster().awaitNoCalls();
    assertThat(cluster().notes()).containsExactly("again");
  }

  @Test
  default void retriedDeadLetterDoesNotReplaceANewerCall() throws Exception {
    Node node = operator();
    node.get(Jobs.class).latest("k", "old", null);
    cluster()
        .sql(
            "insert into @dead_letters (seq, id, name, message, call_key, made_at, failed_at, attempts, reason)"
                + " select seq, task_instance, task_name, task_data, call_key, 1, 1, 1, '' from @calls");
    cluster().sql("delete from @calls");
    node.get(Jobs.class).latest("k", "new", null);

    node.get(AsyncAdmin.class).retry(DEAD);

    start();
    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("new");
  }

  @Test
  default void callFromANodeWhoseClockIsAheadIsCancelled() throws Exception {
    Node node = operator();
    node.get(Jobs.class).plain("early");
    cluster().sql("update @calls set execution_time = execution_time + 50000");

    assertThat(node.get(AsyncAdmin.class).cancel(CallQuery.all())).isOne();
  }
}
