package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What fails the deployment, or draws a warning. */
class MistakesTest {
  @RegisterExtension final Cluster cluster = new Cluster(() -> "jdbc:h2:mem:mistakes");

  @ApplicationScoped
  static class Bare {
    @Async.Durable
    public void work() {}
  }

  @ApplicationScoped
  static class Wrong {
    @Async.Durable
    public CompletableFuture<String> result() {
      return null;
    }

    @Async.Durable
    public void stored(@Async.Key long id) {}

    @Async
    public void inMemory(@Async.Key long id) {}

    @Async.Durable
    public void anything(Object value) {}
  }

  private void assertRefused(String... texts) {
    assertThatThrownBy(() -> cluster.start(Bare.class)).hasMessageContainingAll(texts);
  }

  @Test
  void methodsThatCannotBeDurable() {
    assertThatThrownBy(() -> cluster.start(Wrong.class))
        .hasMessageContainingAll(
            "3 errors",
            "returns CompletableFuture",
            "inMemory(long): it has a key and is not durable",
            "CDIASYNC-119");
  }

  @Test
  void noDataSource() {
    cluster.wrapper = pool -> null;
    assertRefused("CDIASYNC-125", "no DataSource bean", "cdi-async.jdbc.datasource");
  }

  @Test
  void unreachableDatabase() {
    cluster.wrapper =
        pool ->
            Proxies.before(
                pool,
                () -> {
                  throw new SQLException("Connection refused");
                });
    assertRefused("CDIASYNC-125", "cannot be reached", "Connection refused");
  }

  @ParameterizedTest
  @CsvSource({"Oracle, 23", "MySQL, 8", "H2, 1"})
  void unsupportedDatabase(String product, int version) {
    DatabaseMetaData other =
        Proxies.of(
            DatabaseMetaData.class,
            (self, method, none) -> method.getReturnType() == int.class ? version : product);
    Connection connection = Proxies.of(Connection.class, (self, method, none) -> other);
    cluster.wrapper = pool -> Proxies.of(DataSource.class, (self, method, none) -> connection);

    assertRefused("CDIASYNC-125", product + " " + version, "not supported", "Use PostgreSQL");
  }

  @ParameterizedTest
  @CsvSource({
    "jdbc.table-prefix, 'x; drop', small letters",
    "jdbc.schema, update, neither create nor validate",
    "jdbc.node-timeout, 60ms, 1s or more",
    "jdbc.datasource, shop, named 'shop'",
    "jdbc.datasource, jdbc/shop, nothing is bound",
    "durable.store, jms, Set it to jdbc"
  })
  void badSetting(String key, String value, String expected) {
    cluster.set(key, value);
    assertRefused(expected);
  }

  @Test
  void databaseInMemoryAndAMistypedKeyDrawWarnings() throws SQLException {
    cluster.set("jdbc.node-timout", "1m").start(Bare.class);

    assertThat(String.join("\n", cluster.log))
        .contains("CDIASYNC-227", "lives in memory", "cdi-async.jdbc.node-timeout");
  }
}
