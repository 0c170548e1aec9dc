package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** What an application gets of Jakarta Concurrency from us. No signature here needs that API. */
public interface Concurrency {
  String DEFAULT_EXECUTOR = "java:comp/DefaultManagedExecutorService";
  String DEFAULT_CONTEXT = "java:comp/DefaultContextService";

  static Concurrency detect(
      Platform platform,
      ClassLoader application,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    if (!OptionalApi.CONCURRENCY.isPresent()) {
      return new WithoutApi(transactions);
    }
    return platform.isStandalone()
        ? WithoutServer.open(application, transactions, report)
        : OnServer.open(platform, application, transactions, report);
  }

  /** Gives a pool its face to the application, carrying what the named context service does. */
  PoolExecutor executor(Engine engine, Pool pool, String contextName);

  /** The interfaces of such an executor, the most specific last. */
  List<Class<?>> executorTypes();

  /** Reads the definitions on a class. */
  default void note(AnnotatedType<?> type) {}

  /** Whether an annotation asks the server to bind an executor to the name. */
  default boolean asksServerFor(String jndiName) {
    return false;
  }

  /** The defined executors, by JNDI name. */
  default Map<String, ExecutorDefinition> definedExecutors() {
    return Map.of();
  }

  /**
   * The default and the defined context services, given the executor for their asynchronous stages.
   */
  default List<Service> contextServices(Supplier<PoolExecutor> stages) {
    return List.of();
  }

  /** Reports what is wrong between definitions, once all are known. */
  default void check() {}

  /** The conventions of Concurrency's {@code @Asynchronous}, for a method on the given executor. */
  default Conventions asynchronous(Supplier<Executor> executor, boolean ownTransaction) {
    return Conventions.NONE;
  }

  /** A resource under its JNDI name. With qualifiers it is a bean too. */
  record Service(
      String name, Class<?> type, List<Annotation> qualifiers, Supplier<Object> instance) {}
}
