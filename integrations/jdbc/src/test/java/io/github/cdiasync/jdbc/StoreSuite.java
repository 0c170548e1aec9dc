package io.github.cdiasync.jdbc;

import org.junit.jupiter.api.extension.RegisterExtension;

/** What every database must do. Each group of cases is in an interface of its own. */
abstract class StoreSuite
    implements AdminCases,
        CallCases,
        KeyCases,
        MergeCases,
        RecoveryCases,
        ScheduleCases,
        SchemaCases {
  @RegisterExtension final Cluster cluster = new Cluster(this::url);

  abstract String url();

  @Override
  public Cluster cluster() {
    return cluster;
  }
}
