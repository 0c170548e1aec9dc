package io.github.cdiasync.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.Transactional;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;

/** A node in a JVM of its own, for {@link CrashTest}. It ends when its standard input does. */
public final class CrashingNode {
  static final int CALLS = 10_000;
  private static final int IN_A_TRANSACTION = 5;

  private CrashingNode() {}

  @ApplicationScoped
  public static class Ledger {
    @Inject DataSource source;
    @Inject Semaphore linesRead;

    @Async.Durable
    @Async.Retry(maxAttempts = 100, delay = "100ms", maxDelay = "500ms")
    @Transactional
    public void book(@Async.Key int account, int number) throws SQLException {
      execute(
          source, "insert into @booked (account, number) values (" + account + ", " + number + ")");
    }

    @Async.Durable
    @Transactional
    public void bookSlowly() throws SQLException {
      execute(source, "insert into @booked (account, number) values (0, 0)");
      System.out.println("in the body");
      linesRead.acquireUninterruptibly();
    }
  }

  private static int execute(DataSource source, String sql) throws SQLException {
    try (Connection connection = source.getConnection();
        var statement = connection.createStatement()) {
      return statement.execute(sql.replace("@", System.getProperty("cdi-async.jdbc.table-prefix")))
              && statement.getResultSet().next()
          ? statement.getResultSet().getInt(1)
          : 0;
    }
  }

  public static void main(String[] arguments) throws Exception {
    Semaphore linesRead = new Semaphore(0);
    new Thread(
            () -> {
              new BufferedReader(new InputStreamReader(System.in, UTF_8))
                  .lines()
                  .forEach(line -> linesRead.release());
              Runtime.getRuntime().halt(0);
            })
        .start();
    Node node =
        new Node(
            System.getenv("TEST_POSTGRES_URL"),
            Node.Jta.ENLISTED,
            setup -> {},
            pool -> pool,
            List.of(linesRead),
            Ledger.class);
    System.out.println("ready");
    if (arguments[0].equals("slowly")) {
      node.get(Ledger.class).bookSlowly();
    } else if (arguments[0].equals("caller")) {
      Random random = new Random(1);
      boolean done;
      do {
        done = callSome(node, random);
      } while (!done);
    }
  }

  /** Goes on from the number that is committed. A call that is rolled back has a negative one. */
  private static boolean callSome(Node node, Random random) throws Exception {
    TransactionManager transactions = com.arjuna.ats.jta.TransactionManager.transactionManager();
    boolean commits = random.nextInt(10) > 0;
    try {
      transactions.begin();
      int made =
          execute(
              node.pool,
              "update @made set calls = calls + " + IN_A_TRANSACTION + " returning calls");
      for (int number = made - IN_A_TRANSACTION + 1; number <= made; number++) {
        node.get(Ledger.class).book(number % 50, commits ? number : -number);
      }
      if (commits && made <= CALLS) {
        transactions.commit();
      }
      return made > CALLS;
    } catch (Exception databaseIsDown) {
      TimeUnit.MILLISECONDS.sleep(100);
      return false;
    } finally {
      if (transactions.getTransaction() != null) {
        transactions.rollback();
      }
    }
  }
}
