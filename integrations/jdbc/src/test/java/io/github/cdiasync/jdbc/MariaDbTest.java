package io.github.cdiasync.jdbc;

class MariaDbTest extends StoreSuite {
  @Override
  String url() {
    return Cluster.urlIn("TEST_MARIADB_URL");
  }

  @Override
  public String dialect() {
    return "mariadb";
  }
}
