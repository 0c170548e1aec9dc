package io.github.cdiasync.jdbc;

import jakarta.transaction.TransactionManager;
import java.sql.SQLException;

/** What the groups of cases share. */
interface Cases {
  Cluster cluster();

  default Script script() {
    return cluster().script;
  }

  default Jobs start() throws SQLException {
    return cluster().start(Jobs.class).get(Jobs.class);
  }

  /** A node that stores calls and runs none. */
  default Jobs startCaller() throws SQLException {
    Jobs jobs = cluster().set("jdbc.consumers", "0").start(Jobs.class).get(Jobs.class);
    cluster().set("jdbc.consumers", "16");
    return jobs;
  }

  default TransactionManager transactions() {
    return com.arjuna.ats.jta.TransactionManager.transactionManager();
  }
}
