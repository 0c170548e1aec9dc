package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import jakarta.transaction.Transaction;
import java.io.IOException;
import java.sql.Connection;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Keys and times, across nodes. */
interface KeyCases extends Cases {
  @Test
  default void twoNodesKeepTheOrderOfEachKeyThroughFailures() throws Exception {
    Map<String, String> running = new ConcurrentHashMap<>();
    List<String> overlaps = new CopyOnWriteArrayList<>();
    Map<String, List<String>> succeeded = new ConcurrentHashMap<>();
    script().body =
        (text, attempt) -> {
          String key = text.substring(0, 1);
          if (running.put(key, text) != null) {
            overlaps.add(text);
          }
          boolean fails =
              attempt < 3
                  && new Random(text.hashCode() * 31L + attempt).nextInt(10) == 0
                  && !text.endsWith("at");
          if (!fails) {
            succeeded.computeIfAbsent(key, first -> new CopyOnWriteArrayList<>()).add(text);
          }
          running.remove(key);
          if (fails) {
            throw new IOException();
          }
        };
    List<Jobs> nodes = List.of(start(), start());
    Random random = new Random(1);
    Map<String, List<String>> made = new HashMap<>();

    for (int i = 0; i < 400; i++) {
      String key = "" + random.nextInt(7);
      boolean otherMethod = random.nextInt(4) == 0;
      String text = key + "-" + i + (otherMethod ? "at" : "");
      made.computeIfAbsent(key, first -> new ArrayList<>()).add(text);
      if (otherMethod) {
        nodes.get(random.nextInt(2)).at(key, text, null);
      } else {
        nodes.get(random.nextInt(2)).keyed(key, text);
      }
    }

    cluster().awaitNoCalls();
    assertThat(succeeded).isEqualTo(made);
    assertThat(overlaps).isEmpty();
    assertThat(cluster().notes()).hasSize(400);
    assertThat(script().ran.size()).as("attempts").isGreaterThan(400);
  }

  /** Calls with no transaction are completed together. */
  @Test
  default void keyGoesOnInOrderWhileWaitingCallsAreAddedAndCancelled() throws Exception {
    start();
    Node node = cluster().start(Jobs.class);
    Jobs jobs = node.get(Jobs.class);
    Random random = new Random(1);
    List<String> made = new ArrayList<>();

    for (int i = 0; i < 200; i++) {
      String key = "" + random.nextInt(3);
      jobs.at(key, key + i, null);
      made.add(key + i);
      if (random.nextInt(3) == 0) {
        jobs.keyed(key, "cancelled or not");
      } else if (random.nextInt(3) == 0) {
        node.get(AsyncAdmin.class)
            .cancel(CallQuery.of(Jobs.class, "keyed").withState(CallInfo.State.WAITING));
      }
    }

    cluster().awaitNoCalls();
    for (String key : List.of("0", "1", "2")) {
      assertThat(script().ran)
          .filteredOn(text -> text.startsWith(key))
          .isEqualTo(made.stream().filter(text -> text.startsWith(key)).toList());
    }
  }

  @Test
  default void orderIsThatOfTheCommits() throws Exception {
    Jobs jobs = startCaller();
    transactions().begin();
    jobs.keyed("a", "made first");
    Transaction open = transactions().suspend();
    jobs.keyed("a", "committed first");
    transactions().resume(open);
    transactions().commit();

    start();

    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("committed first", "made first");
  }

  @Test
  default void keysThatLookAlikeStayApartAndALongLineHoldsUpNoOther() throws Exception {
    script().holdAtGate();
    Jobs jobs = start();
    List<String> keys =
        Arrays.asList(
            "a",
            "A",
            "a ",
            "á",
            "",
            null,
            "null",
            "a\0",
            "\uD83D",
            "\uD83E",
            "'; drop table x; --",
            "x".repeat(5000),
            "x".repeat(5001));
    jobs.keyed("a", "held first");
    transactions().begin();
    for (int i = 0; i < 200; i++) {
      jobs.keyed("a", "behind");
    }
    transactions().commit();

    for (String key : keys.subList(1, keys.size())) {
      jobs.keyed(key, "held");
    }

    until("one call of each key runs", () -> script().ran.size() == keys.size());
    until(
        "the line is parked", () -> cluster().count("@calls where execution_time is null") == 200);
    assertThat(script().ran).doesNotContain("behind");
    script().gate.countDown();
    cluster().awaitNoCalls();
  }

  @Test
  default void callersThatTakeKeysInAnyOrderNeitherDeadlockNorWaitForABody() throws Exception {
    script().holdAtGate();
    Node node = cluster().start(Jobs.class);
    Jobs jobs = node.get(Jobs.class);
    cluster().sql("create table @stock (id int primary key, sold int)");
    cluster().sql("insert into @stock values (1, 0)");
    jobs.keyed("0", "held");
    script().awaitRun("held");
    List<Callable<Object>> callers = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      callers.add(
          () -> {
            for (int i = 0; i < 20; i++) {
              transactions().begin();
              jobs.keyed("" + random.nextInt(4), "before");
              if (random.nextBoolean()) {
                try (Connection connection = node.pool.getConnection();
                    var update = connection.createStatement()) {
                  update.execute(
                      "update " + cluster().prefix + "stock set sold = sold + 1 where id = 1");
                }
              }
              jobs.keyed("" + random.nextInt(4), "after");
              transactions().commit();
            }
            return "done";
          });
    }

    ExecutorService threads = Executors.newFixedThreadPool(callers.size());
    for (Future<Object> caller : threads.invokeAll(callers)) {
      caller.get();
    }
    threads.shutdown();

    script().gate.countDown();
    cluster().awaitNoCalls();
    assertThat(cluster().notes()).hasSize(161);
  }

  @Test
  default void callThatIsNotDueBlocksNothingAndOutlastsItsNode() throws Exception {
    Node first = cluster().start(Jobs.class);
    Jobs jobs = first.get(Jobs.class);
    Instant tomorrow = Instant.now().plus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS);
    List<String> reminders = IntStream.range(0, 10).mapToObj(i -> "reminder " + i).toList();
    for (String text : reminders) {
      jobs.at("a", text, tomorrow);
    }
    jobs.at("b", "never", Instant.parse("9999-12-31T00:00:00Z"));
    jobs.at("a", "now", Instant.EPOCH);
    until("the call that is due has ended", () -> cluster().count("@calls") == 11);
    assertThat(script().ran).containsExactly("now");
    assertThat(cluster().count("@calls where execution_time = " + (tomorrow.toEpochMilli() + 1)))
        .isEqualTo(10);
    first.close();

    cluster().sql("update @calls set execution_time = 1 where key_text = 'a'");
    start();

    until("the reminders have ended", () -> cluster().count("@calls") == 1);
    assertThat(script().ran.subList(1, 11)).isEqualTo(reminders);
  }
}
