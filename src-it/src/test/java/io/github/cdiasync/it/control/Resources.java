package io.github.cdiasync.it.control;

import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import javax.sql.DataSource;

/** The runtime's own transaction manager and database. */
public interface Resources {
  TransactionManager manager();

  TransactionSynchronizationRegistry registry();

  UserTransaction userTransaction();

  DataSource dataSource();
}
