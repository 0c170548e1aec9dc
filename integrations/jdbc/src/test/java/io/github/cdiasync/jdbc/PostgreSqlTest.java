package io.github.cdiasync.jdbc;

class PostgreSqlTest extends StoreSuite {
  @Override
  String url() {
    return Cluster.urlIn("TEST_POSTGRES_URL");
  }

  @Override
  public String dialect() {
    return "postgresql";
  }
}
