package io.github.cdiasync.it.harness;

import static org.assertj.core.api.Assumptions.assumeThat;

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
}
