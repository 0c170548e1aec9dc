package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Feature.SERVER;

import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import io.github.cdiasync.it.harness.Needs;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.sql.SQLException;
import javax.sql.DataSource;

@ApplicationScoped
@Needs(no = SERVER)
public class NarayanaResources implements Resources {
  @Inject TransactionManager manager;
  @Inject TransactionSynchronizationRegistry registry;
  private AgroalDataSource pool;

  @PostConstruct
  void open() {
    var configuration = new AgroalDataSourceConfigurationSupplier();
    configuration
        .connectionPoolConfiguration()
        .maxSize(10)
        .transactionIntegration(new NarayanaTransactionIntegration(manager, registry))
        .connectionFactoryConfiguration()
        .connectionProviderClass(org.h2.Driver.class)
        .jdbcUrl("jdbc:h2:mem:notes");
    try {
      pool = AgroalDataSource.from(configuration);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  @PreDestroy
  void close() {
    pool.close();
  }

  @Override
  public TransactionManager manager() {
    return manager;
  }

  @Override
  public TransactionSynchronizationRegistry registry() {
    return registry;
  }

  @Override
  public UserTransaction userTransaction() {
    return com.arjuna.ats.jta.UserTransaction.userTransaction();
  }

  @Override
  public DataSource dataSource() {
    return pool;
  }
}
