package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.ThreadSource;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.ProcessSyntheticBean;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The runtime that the application is deployed to. */
public interface Platform extends ThreadSource {

  /** Finds the server, if there is one. */
  static Platform detect(ClassLoader application, Report report) {
    Optional<Platform> server =
        OptionalApi.CONCURRENCY.isPresent() ? Server.detect(report) : Optional.empty();
    return server
        .or(() -> Helidon.detect(application))
        .orElseGet(() -> new Standalone(application));
  }

  /** The executor that the server gives applications by default. */
  Optional<Executor> defaultExecutor();

  /** The JNDI names under which the server would keep its own executor of this name. */
  List<String> jndiNamesFor(String executorName);

  /** Whether a name that is missing during validation may be bound when the application starts. */
  boolean bindsAtStart(String jndiName);

  /**
   * Whether the server may bind the application's own names with no event to say that it is done.
   */
  default boolean bindsModuleByModule() {
    return false;
  }

  /** Whether a name that is missing now may yet be found from a caller's thread. */
  boolean hidesUntilFirstUse(String jndiName);

  /** Makes virtual threads, where the JDK and the platform allow them. */
  Optional<ThreadFactory> virtualFactory(String role);

  /** Captures the server's context, for calls on pools that we build. */
  Snapshot captureContext();

  /** Adds a context of the runtime's own that no executor carries to what each call captures. */
  default Supplier<Snapshot> withOwnContext(Supplier<Snapshot> others) {
    return others;
  }

  /** The server's default {@code ContextService}, whose API may be absent without a server. */
  default Optional<Object> contextService() {
    return Optional.empty();
  }

  /** Whether the server's default context covers the application's thread context providers. */
  default boolean carriesProvidedContext() {
    return false;
  }

  /** Whether a class in a stack trace is the server's own. */
  default boolean owns(String className) {
    return false;
  }

  /** Whether the server has added the bean for one of its default resources, as EE 11 asks. */
  default boolean isDefaultResource(ProcessSyntheticBean<?> event) {
    return event.getSource() != null
        && owns(event.getSource().getClass().getName())
        && event.getBean().getQualifiers().contains(Default.Literal.INSTANCE);
  }

  /** Whether each WAR of an EAR starts the library, and so finds the beans that they share. */
  default boolean startsForEachWar() {
    return false;
  }

  /** Whether a transaction that is marked for rollback has timed out, and will not say so. */
  default boolean hasTimedOutQuietly(Object transaction) {
    return false;
  }

  /** The names of the files that describe a module's EJBs. An earlier one overrides a later. */
  default List<String> ejbDescriptors() {
    return List.of("ejb-jar.xml");
  }

  /** Whether a singleton's method takes the write lock if it narrows its view's return type. */
  default boolean locksNarrowedMethods() {
    return false;
  }

  /** Captures a caller's right to enter the class's EJB while the application still starts. */
  default Supplier<Snapshot> ejbStartup(Class<?> beanClass) {
    return () -> Snapshot.NONE;
  }

  /**
   * Has the action run before the EJBs of the class's application stop, where a WAR's listener
   * would be too late. Returns what undoes that.
   */
  default Runnable beforeEjbsStop(Class<?> beanClass, Runnable action) {
    return () -> {};
  }

  /** Whether a method with no permissions is denied to all, if its bean has any for others. */
  default boolean deniesUnprotectedMethods() {
    return false;
  }

  /** How many instances of a stateless bean can be in use before callers wait; 0 for any number. */
  default int statelessPoolSize() {
    return 0;
  }

  /** Picks the worker's context class loader, given the caller's. */
  UnaryOperator<@Nullable ClassLoader> loaders(Class<?> beanClass);
}
