package io.github.cdiasync.jdbc.internal;

import javax.sql.DataSource;

/** Lets a test do with no container what a node does at its start. */
public final class Schemas {
  private Schemas() {}

  public static void create(DataSource source, String prefix) {
    Schema.prepare(new Database(source, prefix), true);
  }
}
