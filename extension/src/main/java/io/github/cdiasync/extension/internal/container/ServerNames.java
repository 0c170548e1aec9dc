package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.support.Jndi;
import java.util.Optional;

/**
 * The JNDI names of a server's default resources: the standard name, WildFly's and that of
 * GlassFish and Payara. The standard name alone is not enough, since {@code java:comp} is not there
 * while an EAR deploys.
 */
public enum ServerNames {
  EXECUTOR(
      "java:comp/DefaultManagedExecutorService",
      WildFly.DEFAULT_EXECUTOR,
      GlassFish.DEFAULT_EXECUTOR),
  THREAD_FACTORY(
      "java:comp/DefaultManagedThreadFactory",
      "java:jboss/ee/concurrency/factory/default",
      "concurrent/__defaultManagedThreadFactory"),
  CONTEXT_SERVICE(
      "java:comp/DefaultContextService",
      "java:jboss/ee/concurrency/context/default",
      "concurrent/__defaultContextService"),
  CONNECTION_FACTORY(
      "java:comp/DefaultJMSConnectionFactory",
      "java:jboss/DefaultJMSConnectionFactory",
      "jms/__defaultConnectionFactory"),
  // WildFly has no fixed name for it.
  DATA_SOURCE("java:comp/DefaultDataSource", "java:comp/DefaultDataSource", "jdbc/__default"),
  USER_TRANSACTION("java:comp/UserTransaction", "java:jboss/UserTransaction", "UserTransaction"),
  TRANSACTION_MANAGER(
      "java:comp/TransactionManager",
      "java:jboss/TransactionManager",
      "java:appserver/TransactionManager"),
  TRANSACTION_REGISTRY(
      "java:comp/TransactionSynchronizationRegistry",
      "java:jboss/TransactionSynchronizationRegistry",
      "java:appserver/TransactionSynchronizationRegistry");

  private final String standard;
  private final String wildFly;
  private final String glassFish;

  ServerNames(String standard, String wildFly, String glassFish) {
    this.standard = standard;
    this.wildFly = wildFly;
    this.glassFish = glassFish;
  }

  public String standard() {
    return standard;
  }

  public <T> Optional<T> lookUp(Class<T> type) {
    return Jndi.first(type, standard, wildFly, glassFish);
  }
}
