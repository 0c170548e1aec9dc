package io.github.cdiasync.it.harness;

import static org.assertj.core.api.Assumptions.assumeThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The PostgreSQL server that {@code .ci/postgres} starts. Its driver is the library "postgresql".
 */
public final class Postgres {
  private Postgres() {}

  /** The JDBC URL, user included. Skips the test if there is no server. */
  public static String url() {
    String url = System.getenv("TEST_POSTGRES_URL");
    assumeThat(url).as("a PostgreSQL server: run the tests under .ci/postgres").isNotNull();
    return url;
  }

  /** Runs the script that the manual gives to users, and returns the data source's JNDI name. */
  public static String addTo(Server server) throws Exception {
    URI address = URI.create(url().substring("jdbc:".length()));
    boolean payara = Platform.current().isLikeGlassFish();
    String script =
        Files.readString(
                Path.of(
                    System.getProperty("server.config"),
                    "database",
                    payara ? "payara.asadmin" : "wildfly.cli"))
            .replace("/opt/postgresql.jar", ClassPath.jars("postgresql").get(0).toString())
            .replace("5432/app", "5432/postgres")
            .replace("databaseName=app", "databaseName=postgres")
            .replace("=5432", "=" + address.getPort())
            .replace(":5432", ":" + address.getPort())
            .replace("user=app", "user=test");
    if (!payara) {
      server.admin(script);
    } else if (!server.admin("list-jdbc-resources").contains("jdbc/app")) {
      for (String command : script.lines().filter(line -> line.matches("[a-z].*")).toList()) {
        server.admin(command);
      }
    }
    return jndiName();
  }

  public static String jndiName() {
    return Platform.current().isLikeGlassFish() ? "jdbc/app" : "java:/jdbc/app";
  }
}
