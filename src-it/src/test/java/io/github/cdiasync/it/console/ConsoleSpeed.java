package io.github.cdiasync.it.console;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Postgres;
import io.github.cdiasync.it.harness.Server;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Times the console's pages with a million calls in PostgreSQL and 100,000 in memory. It is not
 * part of the test run: {@code .ci/postgres src-it/speed wildfly ConsoleSpeed}.
 */
@OnServer
class ConsoleSpeed {
  private static final int WARM_UP_ROUNDS = 5;
  private static final int ROUNDS = 15;

  /**
   * A quarter of a million each: due, behind a key, and scheduled for one moment. Then retrying and
   * dead.
   */
  private static final String ROWS =
      """
      insert into big_calls (task_instance, task_name, task_data, execution_time, made_at, waits_for, consecutive_failures, call_key, key_text, turn, failures)
      select gen_random_uuid(), case when i % 7 < 4 then 'invoice' else 'remind' end, repeat('x', 150),
        case when i % 7 < 2 then 1700000000000 + i when i % 7 < 4 then null else 4000000000000 end, 1700000000000 + i,
        case when i % 7 = 6 then 'retry' when i % 7 > 3 then 'time' end, case when i % 7 = 6 then 1 else 0 end,
        md5((i / 4)::text), i / 4, case when i % 7 < 4 then i end, case when i % 7 = 6 then '1 1700000000000 java.io.IOException' end
      from generate_series(1, 875000) i;
      insert into big_dead_letters (seq, id, name, message, call_key, made_at, failed_at, attempts, reason, last_error)
      select i, gen_random_uuid(), 'invoice', repeat('x', 150), md5(i::text), 1700000000000, 1700000000000 + i, 2, 'failed', repeat('at x ', 100)
      from generate_series(1, 125000) i;
      analyze big_calls, big_dead_letters
      """;

  @Test
  void timeEachPage(Server server) throws Exception {
    App app =
        server.deploy(
            Shop.war("big", OperatorIT.BASIC, ConsoleSpeed.class)
                .setting("jdbc.datasource", Postgres.addTo(server))
                .setting("jdbc.consumers", "0")
                .setting("console.role", Server.ROLE)
                .setting("console.show-arguments", "true"));
    String id;
    try (Connection connection = DriverManager.getConnection(Postgres.url());
        var statement = connection.createStatement()) {
      statement.execute(ROWS.replace("big_", "big" + Shop.suffix()));
      statement.execute("checkpoint");
      var row =
          statement.executeQuery(
              "select id from big" + Shop.suffix() + "dead_letters where seq = 60000");
      row.next();
      id = row.getString(1);
    }
    app.run(AsyncAdmin.class, admin -> admin.pause(Shop.class.getName() + ".sync"));
    app.run(
        Shop.class,
        shop -> {
          for (int i = 0; i < 100_000; i++) {
            shop.sync();
          }
        });
    Map<String, List<Long>> millis = new LinkedHashMap<>();
    Stream.of(
            "",
            "calls",
            "calls?after=memory:99000",
            "calls?state=waiting&method=invoice",
            "calls?state=waiting&after=parked:0+f",
            "calls?state=scheduled",
            "calls?state=scheduled&after=later:4000000000000+f",
            "calls?state=running",
            "calls?state=retrying",
            "calls?state=dead",
            "calls?state=dead&after=dead:100",
            "calls?key=4711",
            "call?id=" + id,
            "schedules",
            "confirm?action=retry&state=dead",
            "confirm?action=cancel&state=waiting")
        .forEach(page -> millis.put(page, new ArrayList<>()));
    List<String> lines = new ArrayList<>(List.of("page,median ms,slowest ms"));
    for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      if (round == 0) {
        lines.add("# MB of heap in use before: " + heap(app));
      }
      for (Map.Entry<String, List<Long>> page : millis.entrySet()) {
        long start = System.nanoTime();
        assertThat(
                OperatorIT.getAs(Server.USER, app.address("/cdi-async/" + page.getKey()))
                    .statusCode())
            .as(page.getKey())
            .isEqualTo(200);
        if (round >= 0) {
          page.getValue().add((System.nanoTime() - start) / 1_000_000);
        }
      }
    }
    lines.add("# MB of heap in use after: " + heap(app));
    millis.forEach(
        (page, times) ->
            lines.add(
                "/"
                    + page
                    + ","
                    + times.stream().sorted().toList().get(ROUNDS / 2)
                    + ","
                    + Collections.max(times)));
    Files.write(Path.of("target", "speed-" + Platform.current().id() + ".csv"), lines);
  }

  private static long heap(App app) throws Exception {
    return app.call(
        Shop.class,
        unused -> {
          System.gc();
          return (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20;
        });
  }
}
