package com.example.invoices;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.sql.SQLException;

/** What a server would supply: a pool of connections that join JTA transactions. */
@ApplicationScoped
class Wiring {
  @Produces
  @Singleton
  AgroalDataSource database(TransactionManager manager, TransactionSynchronizationRegistry registry)
      throws SQLException {
    var configuration = new AgroalDataSourceConfigurationSupplier();
    configuration
        .connectionPoolConfiguration()
        .maxSize(20)
        .transactionIntegration(new NarayanaTransactionIntegration(manager, registry))
        .connectionFactoryConfiguration()
        // Without WRITE_DELAY=0, H2 loses the last half second of commits in a crash.
        .jdbcUrl("jdbc:h2:./shop;WRITE_DELAY=0;DB_CLOSE_ON_EXIT=FALSE");
    return AgroalDataSource.from(configuration);
  }

  void close(@Disposes AgroalDataSource database) {
    database.close();
  }
}
