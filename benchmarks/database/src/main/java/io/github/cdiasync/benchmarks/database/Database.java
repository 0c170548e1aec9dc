package io.github.cdiasync.benchmarks.database;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.atomic.LongAdder;

/** An empty schema behind a pool of connections, which counts how often it is used. */
final class Database implements AutoCloseable {
  final LongAdder uses = new LongAdder();
  final HikariDataSource pool =
      new HikariDataSource() {
        @Override
        public Connection getConnection() throws SQLException {
          uses.increment();
          return super.getConnection();
        }
      };

  Database() throws SQLException {
    pool.setJdbcUrl(System.getenv("TEST_POSTGRES_URL"));
    pool.setMaximumPoolSize(Contender.THREADS + 8);
    execute("drop schema public cascade; create schema public; checkpoint");
  }

  void execute(String sql) throws SQLException {
    try (Connection connection = pool.getConnection();
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
