package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Feature.SERVER;

import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

@ApplicationScoped
@Needs(SERVER)
public class ServerResources implements Resources {
  private TransactionManager manager;
  private TransactionSynchronizationRegistry registry;
  private DataSource dataSource;

  @PostConstruct
  void find() {
    String folder = Platform.current().isLikeGlassFish() ? "java:appserver/" : "java:jboss/";
    manager = lookUp(folder + "TransactionManager");
    registry = lookUp("java:comp/TransactionSynchronizationRegistry");
    dataSource = lookUp("java:comp/DefaultDataSource");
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
    return (UserTransaction) lookUp("java:comp/UserTransaction");
  }

  @Override
  public DataSource dataSource() {
    return dataSource;
  }

  @SuppressWarnings({"BanJNDI", "TypeParameterUnusedInFormals"})
  private static <T> T lookUp(String name) {
    try {
      return InitialContext.doLookup(name);
    } catch (NamingException e) {
      throw new IllegalStateException(e);
    }
  }
}
