package io.github.cdiasync.extension.internal.server;

import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.ThreadSource;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The runtime that the application is deployed to. */
public interface Platform extends ThreadSource {

  /** Finds the server, if there is one. */
  static Platform detect(ClassLoader application) {
    Optional<Platform> server =
        OptionalApi.CONCURRENCY.isPresent() ? Server.detect() : Optional.empty();
    return server.orElseGet(
        () -> new Standalone(application, Thread.currentThread().getThreadGroup()));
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

  /** The server's default {@code ContextService}, whose API may be absent without a server. */
  default Optional<Object> contextService() {
    return Optional.empty();
  }

  /** Whether the server's default context covers the application's thread context providers. */
  default boolean carriesProvidedContext() {
    return false;
  }

  /** Picks the worker's context class loader, given the caller's. */
  UnaryOperator<@Nullable ClassLoader> loaders(Class<?> beanClass);
}
