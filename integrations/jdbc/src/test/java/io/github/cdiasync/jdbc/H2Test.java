package io.github.cdiasync.jdbc;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

class H2Test extends StoreSuite {
  @TempDir Path folder;

  @Override
  String url() {
    return "jdbc:h2:" + folder.resolve("calls") + ";LOCK_TIMEOUT=30000";
  }

  @Override
  public String dialect() {
    return "h2";
  }
}
