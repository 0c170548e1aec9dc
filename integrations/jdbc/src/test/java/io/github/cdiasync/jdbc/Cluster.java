package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.agroal.api.AgroalDataSource;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Timer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test's nodes and its tables, which have a prefix of their own. */
final class Cluster implements BeforeEachCallback, AfterEachCallback {
  private static final Logger LOG = Logger.getLogger("io.github.cdiasync");

  final String prefix = "t" + Long.toHexString(System.nanoTime()) + "_";
  final Script script = new Script(prefix);
  final List<String> log = new CopyOnWriteArrayList<>();
  final Clock clock = new Clock();
  Node.Jta jta = Node.Jta.ENLISTED;
  UnaryOperator<DataSource> wrapper = source -> source;

  private final Supplier<String> url;
  private final Map<String, String> settings =
      new HashMap<>(Map.of("cdi-async.jdbc.table-prefix", prefix));
  private final List<Node> nodes = new CopyOnWriteArrayList<>();
  private Connection connection;
  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord record) {
          log.add(
              Stream.iterate(record.getThrown(), Objects::nonNull, Throwable::getCause)
                  .map(cause -> " " + cause)
                  .collect(Collectors.joining("", record.getMessage(), "")));
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  Cluster(Supplier<String> url) {
    this.url = url;
  }

  /** The URL in an environment variable. Skips the test if there is none. */
  static String urlIn(String variable) {
    assumeThat(System.getenv(variable))
        .as("%s: run the tests under .ci/postgres and .ci/mariadb", variable)
        .isNotNull();
    return System.getenv(variable);
  }

  Cluster set(String key, String value) {
    settings.put("cdi-async." + key, value);
    return this;
  }

  String url() {
    return url.get();
  }

  AgroalDataSource pool() throws SQLException {
    return Node.pool(url.get(), Node.Jta.NONE);
  }

  Node start(Class<?>... beans) throws SQLException {
    Map<String, String> own = new HashMap<>(settings);
    if (List.of(beans).contains(Jobs.class)) {
      own.put("cdi-async.executor.other.max-threads", "8");
    }
    Consumer<Setup> setup =
        event -> {
          event.settings().putAll(own);
          event.use(new Setup.Timers(clock, clock, clock));
        };
    Node node = new Node(url.get(), jta, setup, wrapper, List.of(script), beans);
    nodes.add(node);
    return node;
  }

  /** The first column of each row, as text. Tables are written with an at sign for the prefix. */
  synchronized List<String> sql(String statement, Object... values) {
    try (var prepared = connection.prepareStatement(statement.replace("@", prefix))) {
      for (int i = 0; i < values.length; i++) {
        prepared.setObject(i + 1, values[i]);
      }
      List<String> column = new ArrayList<>();
      if (prepared.execute()) {
        for (var rows = prepared.getResultSet(); rows.next(); ) {
          column.add(rows.getString(1));
        }
      }
      return column;
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  int count(String rows) {
    return Integer.parseInt(sql("select count(*) from " + rows).get(0));
  }

  void awaitNoCalls() {
    until("all calls have ended", () -> count("@calls") == 0);
  }

  /** Stands in for the time that a delay or a back-off takes. */
  void makeDue() {
    sql("update @calls set execution_time = 1 where execution_time is not null and picked = false");
  }

  List<String> notes() {
    return sql("select text from @notes order by text");
  }

  void awaitLog(String text) {
    until("the log has " + text, () -> log.stream().anyMatch(line -> line.contains(text)));
  }

  /** Polls, since no latch reaches into a database. The limit only guards against a hung build. */
  static void until(String what, BooleanSupplier condition) {
    Deadline deadline = Deadline.after(Duration.ofSeconds(90));
    while (!condition.getAsBoolean()) {
      assertThat(deadline.passed()).as("gave up waiting until " + what).isFalse();
      LockSupport.parkNanos(10_000_000);
    }
  }

  synchronized void reconnect() throws SQLException {
    connection = DriverManager.getConnection(url.get());
  }

  @Override
  public void beforeEach(ExtensionContext context) throws SQLException {
    reconnect();
    sql("create table @notes (text varchar(100))");
    LOG.addHandler(handler);
  }

  @Override
  public void afterEach(ExtensionContext context) throws SQLException {
    script.gate.countDown();
    nodes.forEach(Node::close);
    LOG.removeHandler(handler);
    if (connection != null) {
      connection.close();
    }
  }

  /** The time of schedules and timeouts, which only the test moves. */
  static final class Clock implements Timer {
    private final Map<Runnable, Instant> alarms = new ConcurrentHashMap<>();
    private volatile Instant now = Instant.parse("2026-01-01T00:00:00Z");

    @Override
    public Alarm schedule(Duration delay, Runnable action) {
      alarms.put(action, now.plus(delay));
      return () -> alarms.remove(action);
    }

    @Override
    public Instant now() {
      return now;
    }

    /** Moves on, and returns when that many alarms are set again. */
    void advance(Duration time, int alarmsAfterwards) {
      now = now.plus(time);
      Map.copyOf(alarms)
          .forEach(
              (action, due) -> {
                if (!due.isAfter(now) && alarms.remove(action) != null) {
                  action.run();
                }
              });
      until("the alarms are set again", () -> alarms.size() == alarmsAfterwards);
    }
  }
}
