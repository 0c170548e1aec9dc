package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

/** {@code whenBusy} in the database. */
interface MergeCases extends Cases {
  @Test
  default void onlyTheLatestRunsAfterTheOneThatIsRunning() throws Exception {
    script().holdAtGate();
    Node node = cluster().start(Jobs.class);
    Jobs jobs = node.get(Jobs.class);
    jobs.latest("a", "held", null);
    script().awaitRun("held");

    jobs.latest("a", "tomorrow", Duration.ofDays(1));
    jobs.latest("a", "old", null);
    jobs.latest("a", "latest", null);
    jobs.latest("b", "other key", null);
    transactions().begin();
    jobs.latest("a", "rolled back", null);
    transactions().rollback();
    script().awaitRun("other key");
    script().gate.countDown();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("held", "other key", "latest");
    until(
        "both merges are counted",
        () -> node.get(AsyncMonitor.class).stats().total().merged() == 2);
  }

  @ApplicationScoped
  class Index {
    @Inject Script script;

    @Async(whenBusy = Async.WhenBusy.REPLACE, maxConcurrency = 1)
    @Async.Durable(name = "index")
    public void update(@Async.Key String key, String text) {
      script.ran.add(text);
    }
  }

  private Index startIndexCaller() throws Exception {
    Index index = cluster().set("jdbc.consumers", "0").start(Index.class).get(Index.class);
    cluster().set("jdbc.consumers", "16");
    return index;
  }

  private void setDueTime(String text, long millis) {
    cluster()
        .sql(
            "update @calls set execution_time = ? where task_data like ?",
            millis,
            "%" + text + "%");
  }

  @Test
  default void replacementKeepsTheTurnOfTheOldCall() throws Exception {
    Index index = startIndexCaller();
    index.update("a", "old");
    index.update("b", "other key");
    index.update("a", "latest");
    setDueTime("old", 1);
    setDueTime("other key", 2);
    setDueTime("latest", Long.MAX_VALUE); // Its caller's clock is ahead.

    cluster().start(Index.class);

    script().awaitRun("other key");
    assertThat(script().ran).containsExactly("latest", "other key");
  }

  @Test
  default void keyThatIsReplacedWithoutPauseRunsAndHoldsUpNoOther() throws Exception {
    Index index = startIndexCaller();
    index.update("a", "changing");
    index.update("b", "other key");
    setDueTime("changing", 1);
    cluster().wrapper =
        pool ->
            Proxies.before(
                pool,
                () -> {
                  if (Thread.currentThread().getName().contains("jdbc-poll")) {
                    index.update("a", "changing");
                  }
                  return "replaced";
                });

    Node worker = cluster().start(Index.class);

    script().awaitRun("changing");
    script().awaitRun("other key");
    worker.close();
  }

  @Test
  default void replacementEndsABackOffAndBeginsAtAttemptOne() throws Exception {
    script().body =
        (text, attempt) -> {
          script().ran.add("attempt " + attempt);
          if (text.equals("failing")) {
            throw new IOException();
          }
        };
    Jobs jobs = start();
    jobs.latest("a", "failing", null);
    until("the back-off", () -> cluster().count("@calls where consecutive_failures = 1") == 1);

    jobs.latest("a", "new", null);

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("failing", "attempt 1", "new", "attempt 1");
    assertThat(script().failures).isEmpty();
  }

  @Test
  default void delayedReplacementsDebounceHoweverManyThereAre() throws Exception {
    Jobs jobs = startCaller();
    transactions().begin();
    for (int i = 0; i < 1100; i++) {
      jobs.latest("a", "early", null);
    }
    jobs.latest("a", "last", Duration.ofHours(1));
    transactions().commit();

    start();
    until("the others are merged", () -> cluster().count("@calls") == 1);
    assertThat(script().ran).isEmpty();
    cluster().makeDue();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("last");
  }

  @Test
  default void callIsSkippedWhileAnotherWaitsOrRunsAndNotAfterwards() throws Exception {
    script().holdAtGate();
    Jobs jobs = start();
    jobs.once("held", Duration.ofDays(1));
    jobs.once("while it waits", null);
    until("that is skipped", () -> cluster().count("@calls") == 1);
    cluster().makeDue();
    script().awaitRun("held");

    jobs.once("while it runs", Duration.ofDays(1));
    script().gate.countDown();
    cluster().awaitNoCalls();
    jobs.once("afterwards", null);

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("held", "afterwards");
  }

  @Test
  default void callThatCommitsWithTheEndOfTheLastIsNotSkipped() throws Exception {
    Jobs jobs = start();
    script().body =
        (text, attempt) -> {
          if (text.equals("first")) {
            jobs.once("from its body", null);
          }
        };

    jobs.once("first", null);

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("first", "from its body");
  }

  @Test
  default void nodeThatDiedAfterItsCommitMakesNoLaterCallSkip() throws Exception {
    Jobs jobs = startCaller();
    jobs.once("done", null);
    jobs.once("while it ran", null);
    cluster()
        .sql(
            "update @calls set turn = null, ended = ?, picked = true, last_heartbeat = 1 where task_data like '%done%'",
            Long.parseLong(cluster().sql("select max(seq) from @calls").get(0)) + 1);
    jobs.once("afterwards", null);

    start();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("afterwards");
  }

  @Test
  default void mergedCallThatIsDeletedJustAfterItsClaimIsNoOutage() throws Exception {
    startCaller().once("merged", null);
    cluster().sql("update @calls set ended = 0, turn = null, execution_time = 0");
    cluster().wrapper =
        pool ->
            Proxies.before(
                pool, () -> cluster().sql("delete from @calls where ended = 0 and picked = true"));

    Jobs jobs = start();
    cluster().awaitNoCalls();
    jobs.plain("next");

    script().awaitRun("next");
    assertThat(cluster().log).noneMatch(line -> line.contains("cannot be taken"));
  }
}
