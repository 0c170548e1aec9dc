package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PostgreSqlTest extends StoreSuite {
  @Override
  String url() {
    return Cluster.urlIn("TEST_POSTGRES_URL");
  }

  @Override
  public String dialect() {
    return "postgresql";
  }

  @Test
  void rowOfAnEndedCallStaysWhileTheNextOfItsKeyIsLocked() throws Exception {
    script().holdAtGate();
    Jobs jobs = start();
    jobs.at("a", "held", null);
    jobs.at("a", "next", null);
    until("it is parked", () -> cluster().count("@calls where execution_time is null") == 1);
    cluster().sql("begin");
    try {
      cluster().sql("select 1 from @calls where execution_time is null for update");

      script().gate.countDown();

      until("it has ended", () -> cluster().count("@calls where ended is not null") == 1);
    } finally {
      cluster().sql("rollback");
    }
    cluster().awaitNoCalls();
    assertThat(script().ran).containsExactly("held", "next");
  }
}
