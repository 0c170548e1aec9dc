package io.github.cdiasync.jdbc;

import com.arjuna.ats.internal.jta.transaction.arjunacore.TransactionSynchronizationRegistryImple;
import com.arjuna.ats.jta.cdi.TransactionExtension;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.api.exceptionsorter.PostgreSQLExceptionSorter;
import io.agroal.narayana.NarayanaTransactionIntegration;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** One container with its own pool of connections. */
final class Node implements AutoCloseable {
  /** How a node's transactions are set up. */
  enum Jta {
    ENLISTED,
    NOT_ENLISTED,
    NONE
  }

  final AgroalDataSource pool;
  final WeldContainer container;

  Node(
      String url,
      Jta jta,
      Consumer<Setup> setup,
      UnaryOperator<DataSource> wrapper,
      List<Object> shared,
      Class<?>... beans)
      throws SQLException {
    pool = pool(url, jta);
    Weld weld =
        new Weld()
            .disableDiscovery()
            .skipShutdownHook()
            .addExtension(new AsyncExtension())
            .addExtension(new Wiring(setup, wrapper.apply(pool), shared))
            .beanClasses(beans);
    if (jta != Jta.NONE) {
      weld.addExtension(new TransactionExtension());
    }
    try {
      container = weld.initialize();
    } catch (RuntimeException refused) {
      pool.close();
      throw refused;
    }
  }

  static AgroalDataSource pool(String url, Jta jta) throws SQLException {
    var configuration = new AgroalDataSourceConfigurationSupplier();
    var connections =
        configuration
            .connectionPoolConfiguration()
            .maxSize(30)
            .exceptionSorter(new PostgreSQLExceptionSorter());
    connections.connectionFactoryConfiguration().jdbcUrl(url);
    if (jta == Jta.ENLISTED) {
      connections.transactionIntegration(
          new NarayanaTransactionIntegration(
              com.arjuna.ats.jta.TransactionManager.transactionManager(),
              new TransactionSynchronizationRegistryImple()));
    }
    return AgroalDataSource.from(configuration);
  }

  <T> T get(Class<T> type) {
    return container.select(type).get();
  }

  @Override
  public void close() {
    if (container.isRunning()) {
      container.close();
    }
    pool.close();
  }

  /** Adds the settings, the data source if there is one, and objects that all nodes share. */
  static class Wiring implements Extension {
    private final Consumer<Setup> setup;
    private final DataSource source;
    private final List<Object> shared;

    Wiring(Consumer<Setup> setup, DataSource source, List<Object> shared) {
      this.setup = setup;
      this.source = source;
      this.shared = shared;
    }

    void configure(@Observes Setup event) {
      setup.accept(event);
    }

    void addBeans(@Observes AfterBeanDiscovery discovery) {
      if (source != null) {
        discovery.addBean().id("source").types(DataSource.class).createWith(creation -> source);
      }
      for (Object each : shared) {
        discovery
            .addBean()
            .id(each.getClass().getName())
            .types(each.getClass())
            .createWith(creation -> each);
      }
    }
  }
}
