package io.github.cdiasync.tck;

import com.arjuna.ats.jta.common.jtaPropertyManager;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Singleton;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.UserTransaction;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** Narayana's transactions, and a database in memory that takes part in them. */
class Resources {
  @Produces
  TransactionManager manager() {
    return com.arjuna.ats.jta.TransactionManager.transactionManager();
  }

  @Produces
  UserTransaction transaction() {
    return com.arjuna.ats.jta.UserTransaction.userTransaction();
  }

  /**
   * The tests get a connection and then begin, while Agroal enlists one only as it hands it out.
   */
  @Produces
  DataSource lateConnections(AgroalDataSource database) {
    return proxy(
        DataSource.class,
        (source, getConnection, none) -> proxy(Connection.class, new Late(database)));
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(Resources.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  @Produces
  @Singleton
  @Typed(AgroalDataSource.class)
  AgroalDataSource database(TransactionManager manager) throws SQLException {
    var registry =
        jtaPropertyManager.getJTAEnvironmentBean().getTransactionSynchronizationRegistry();
    var configuration = new AgroalDataSourceConfigurationSupplier();
    configuration
        .connectionPoolConfiguration()
        .maxSize(20)
        .transactionIntegration(new NarayanaTransactionIntegration(manager, registry))
        .connectionFactoryConfiguration()
        .jdbcUrl("jdbc:h2:mem:" + UUID.randomUUID());
    return AgroalDataSource.from(configuration);
  }

  void close(@Disposes AgroalDataSource database) {
    database.close();
  }

  /** Takes its connection from the pool at first use. */
  private static final class Late implements InvocationHandler {
    private final DataSource pool;
    private @Nullable Connection connection;

    Late(DataSource pool) {
      this.pool = pool;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
        throws Throwable {
      if (method.getName().equals("setAutoCommit")) {
        return null; // The pool turns it off in a transaction.
      }
      if (connection == null) {
        connection = pool.getConnection();
      }
      try {
        return method.invoke(connection, arguments);
      } catch (InvocationTargetException wrapper) {
        throw wrapper.getTargetException();
      }
    }
  }
}
