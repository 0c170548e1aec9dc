package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transactional;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** From the caller's transaction to the body's. */
interface CallCases extends Cases {
  @Test
  default void callIsARowOfItsCallersTransaction() throws Exception {
    Node node = cluster().start(Jobs.class);
    Jobs jobs = node.get(Jobs.class);
    script().body = (text, attempt) -> script().ran.addAll(cluster().notes());

    transactions().begin();
    jobs.plain("rolled back");
    jobs.keyed("a", "rolled back");
    transactions().rollback();
    transactions().begin();
    jobs.plain("committed");
    script().write(node.pool, "the caller's row");
    assertThat(cluster().count("@calls")).isZero();
    transactions().commit();

    script().awaitRun("the caller's row");
    cluster().awaitNoCalls();
    assertThat(cluster().notes()).containsExactly("committed", "the caller's row");
    assertThat(cluster().log).noneMatch(line -> line.contains("CDIASYNC"));
  }

  @Test
  default void everyFailedAttemptRollsBackAndTheLastCompletesTheCallWithItsWork() throws Exception {
    Node node = cluster().start(Jobs.class);
    Set<String> ids = ConcurrentHashMap.newKeySet();
    List<Integer> rowsAfterCommit = new CopyOnWriteArrayList<>();
    script().body =
        (text, attempt) -> {
          ids.add(node.get(CurrentCall.class).id());
          script().write(node.pool, "attempt " + attempt);
          if (attempt == 1) {
            throw new IOException("checked");
          }
          transactions()
              .getTransaction()
              .registerSynchronization(
                  new Synchronization() {
                    @Override
                    public void beforeCompletion() {
                      if (attempt == 2) {
                        throw new IllegalStateException("the commit fails");
                      }
                    }

                    @Override
                    public void afterCompletion(int status) {
                      rowsAfterCommit.add(cluster().count("@calls"));
                    }
                  });
        };

    node.get(Jobs.class).plain("work");

    until("two commits", () -> rowsAfterCommit.size() == 2);
    assertThat(rowsAfterCommit).containsExactly(1, 0);
    assertThat(cluster().notes()).containsExactly("attempt 3", "work");
    assertThat(ids).hasSize(1);
    until(
        "both retries are counted",
        () -> node.get(AsyncMonitor.class).stats().total().retries() == 2);
  }

  @Test
  default void poolThatIsEmptyForAMomentDoesNotEndCompletionInTheBodysTransaction()
      throws Exception {
    ThreadLocal<Iterator<Boolean>> refusals = ThreadLocal.withInitial(Collections::emptyIterator);
    cluster().wrapper =
        pool -> Proxies.refusing(pool, () -> refusals.get().hasNext() && refusals.get().next());
    Map<String, List<Boolean>> afterTheBody =
        Map.of("once", List.of(true), "twice", List.of(true, false, true), "calm", List.of());
    List<Integer> rowsAfterCommit = new CopyOnWriteArrayList<>();
    script().body =
        (text, attempt) -> {
          refusals.set(afterTheBody.get(text).iterator());
          transactions()
              .getTransaction()
              .registerSynchronization(
                  new Synchronization() {
                    @Override
                    public void beforeCompletion() {}

                    @Override
                    public void afterCompletion(int status) {
                      rowsAfterCommit.add(cluster().count("@calls"));
                    }
                  });
        };
    Jobs jobs = start();

    for (String text : List.of("once", "twice", "calm")) {
      jobs.plain(text);
      cluster().awaitNoCalls();
      until("its commit", () -> rowsAfterCommit.size() == script().ran.size());
    }

    assertThat(rowsAfterCommit).containsExactly(0, 1, 0);
  }

  @Test
  default void bodyOnAnotherDataSourceIsCompletedAfterItsCommitWithOneWarning() throws Exception {
    try (var other = Node.pool(cluster().url(), Node.Jta.ENLISTED)) {
      Node node = cluster().start(Elsewhere.class);
      node.get(Elsewhere.class).use(other);

      node.get(Elsewhere.class).write("first");
      cluster().awaitNoCalls();
      node.get(Elsewhere.class).write("second");

      cluster().awaitNoCalls();
      assertThat(cluster().notes()).containsExactly("first", "second");
      assertThat(cluster().log).filteredOn(line -> line.contains("after their commits")).hasSize(1);
    }
  }

  @ApplicationScoped
  class Elsewhere {
    @Inject Script script;
    private volatile DataSource other;

    void use(DataSource source) {
      other = source;
    }

    @Async.Durable
    @Transactional
    public void write(String text) throws SQLException {
      script.write(other, text);
    }
  }

  @Test
  default void deadLetterKeepsItsErrorFiresOnceAndFreesItsKey() throws Exception {
    script().body =
        (text, attempt) -> {
          if (text.equals("hopeless")) {
            throw new IllegalArgumentException("abortOn");
          } else if (text.equals("broken")) {
            throw new IOException("Zoë's \0 \uD83D disk " + attempt);
          }
        };
    Jobs jobs = start();

    jobs.keyed("a", "broken");
    jobs.keyed("a", "hopeless");
    jobs.keyed("a", "next");

    cluster().awaitNoCalls();
    assertThat(script().ran)
        .containsExactly("broken", "broken", "broken", "broken", "hopeless", "next");
    assertThat(cluster().notes()).containsExactly("next");
    until("the events, which follow the dead letters", () -> script().failures.size() >= 2);
    assertThat(script().failures)
        .extracting(failure -> failure.call().arguments().get(1))
        .containsExactlyInAnyOrder("broken", "hopeless");
    assertThat(
            cluster()
                .sql("select last_error from @dead_letters where attempts = 4 and key_text = 'a'"))
        .singleElement()
        .asString()
        .contains("IOException: Zoë's ? ? disk 4", "at io.github.cdiasync.jdbc.Jobs");
  }

  @Test
  default void byDefaultACallHasTenAttemptsAndWaitsInTheTable() throws Exception {
    script().body =
        (text, attempt) -> {
          throw new IOException();
        };

    start().defaults("failing");

    until(
        "a dead letter",
        () -> {
          cluster().makeDue();
          return !script().failures.isEmpty();
        });
    assertThat(script().ran).hasSize(10);
    cluster().awaitLog("attempt 9 of 10");
    assertThat(cluster().log)
        .anyMatch(
            line -> line.matches(".*attempt 9 of 10, and is tried again in 2\\d\\d(s|\\d{3}ms).*"));
  }

  @Test
  default void busyMethodHoldsUpNoOtherAndLeavesItsCallsToOtherNodes() throws Exception {
    script().holdAtGate();
    Jobs jobs = start();
    for (int i = 0; i < 40; i++) {
      jobs.limited("held " + i);
    }

    jobs.plain("other");
    script().awaitRun("other");
    until("a limited call runs too", () -> script().ran.size() == 2);
    assertThat(cluster().count("@calls where task_name = 'limited' and picked = true"))
        .isEqualTo(1);
    start();
    until("the second node runs one", () -> script().ran.size() == 3);
  }

  @Test
  default void withNoTransactionManagerCallsAreStoredAtOnceAndTheDeploymentSaysSo()
      throws Exception {
    cluster().jta = Node.Jta.NONE;
    Jobs jobs = startCaller();

    jobs.keyed("a", "first");
    jobs.keyed("a", "second");
    assertThat(cluster().count("@calls")).isEqualTo(2);
    start();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("first", "second");
    assertThat(cluster().log)
        .anyMatch(line -> line.contains("CDIASYNC-227") && line.contains("no transaction manager"));
  }

  @Test
  default void dataSourceThatJoinsNoTransactionRefusesTheCallsMadeInOne() throws Exception {
    cluster().jta = Node.Jta.NOT_ENLISTED;
    Jobs jobs = start();

    transactions().begin();
    assertThatThrownBy(() -> jobs.plain("refused"))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContaining("JTA data source");
    transactions().commit();
    jobs.plain("outside");

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("outside");
    assertThat(cluster().log).anyMatch(line -> line.contains("takes no part in JTA"));
  }

  @Test
  default void interruptedCallerStoresItsCallAndKeepsItsFlag() throws Exception {
    Jobs jobs = start();

    Thread.currentThread().interrupt();
    jobs.keyed("a", "stored");

    assertThat(Thread.interrupted()).isTrue();
    script().awaitRun("stored");
  }
}
