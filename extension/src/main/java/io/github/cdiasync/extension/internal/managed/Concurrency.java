package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.tasks.PoolExecutor;
import io.github.cdiasync.extension.internal.tasks.Workers;
import io.github.cdiasync.internal.call.Conventions;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.stages.Repeats;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What an application gets of Jakarta Concurrency from us. No signature here needs that API. */
public interface Concurrency {
  String DEFAULT_EXECUTOR = "java:comp/DefaultManagedExecutorService";
  String DEFAULT_CONTEXT = "java:comp/DefaultContextService";
  String DEFAULT_SCHEDULED_EXECUTOR = "java:comp/DefaultManagedScheduledExecutorService";
  String DEFAULT_THREAD_FACTORY = "java:comp/DefaultManagedThreadFactory";

  /** The names of the resources that every application has. */
  Set<String> DEFAULTS =
      Set.of(DEFAULT_EXECUTOR, DEFAULT_CONTEXT, DEFAULT_SCHEDULED_EXECUTOR, DEFAULT_THREAD_FACTORY);

  static Concurrency detect(
      Platform platform,
      ClassLoader application,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    if (!OptionalApi.CONCURRENCY.isPresent()) {
      return new WithoutApi(transactions);
    }
    return platform.isStandalone()
        ? WithoutServer.open(platform, application, transactions, report)
        : OnServer.open(platform, application, transactions, report);
  }

  /** Gives a pool its face to the application, carrying what the named context service does. */
  PoolExecutor executor(Workers workers, String contextName);

  /** The same for a defined executor. */
  default PoolExecutor executor(Workers workers, ExecutorDefinition definition) {
    return executor(workers, definition.context());
  }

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

  /** The type under which a defined executor is a bean. */
  default Class<?> typeOf(ExecutorDefinition definition) {
    return Executor.class;
  }

  /**
   * The context services, the thread factories and the default scheduled executor, given the
   * default executor.
   */
  default List<Service> services(Supplier<PoolExecutor> builtIn) {
    return List.of();
  }

  /** Reports what is wrong between definitions, once all are known. */
  default void check() {}

  /** The conventions of Concurrency's {@code @Asynchronous}, for a method on the given executor. */
  default Conventions asynchronous(
      Supplier<Executor> executor, boolean ownTransaction, @Nullable Repeats repeats) {
    return Conventions.NONE;
  }

  /**
   * A resource under its JNDI name. With qualifiers it is a bean too.
   *
   * @param instance makes the instance of that bean
   * @param lookUp gives what a look-up of the name on this thread would
   */
  record Service(
      String name,
      Class<?> type,
      List<Annotation> qualifiers,
      Supplier<Object> instance,
      Supplier<Object> lookUp) {
    public Service(
        String name, Class<?> type, List<Annotation> qualifiers, Supplier<Object> instance) {
      this(name, type, qualifiers, instance, instance);
    }
  }
}
