package io.github.cdiasync.extension.internal.spi;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessBean;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Predicate;

/**
 * Carries the calls of some methods out of the JVM and back, ahead of their plans. Its methods are
 * called in the order in which they stand here, and each default does nothing.
 *
 * <p>It is a service and not an extension of its own, which a program with discovery off could
 * forget to add: its calls would then stay in memory, and nothing would say so.
 */
public interface Transport {
  Transport NONE = new Transport() {};

  /** A new instance of the one on the class path, if there is one. */
  static Transport find(ClassLoader application) {
    return ServiceLoader.load(Transport.class, Transport.class.getClassLoader())
        .findFirst()
        .or(
            () ->
                Reflection.sees(application, Transport.class)
                    ? ServiceLoader.load(Transport.class, application).findFirst()
                    : Optional.empty())
        .orElseGet(MissingTransport::new);
  }

  default void note(ProcessBean<?> event) {}

  /** Drops the noted beans that nothing can call, since CDI has replaced them. */
  default void exclude(Predicate<Bean<?>> unused) {}

  default void addBeans(AfterBeanDiscovery discovery) {}

  /** Validation begins. No bean may be created yet. */
  default void open(Host host) {}

  default boolean carries(Declaration declared) {
    return false;
  }

  /** The route of a method that it carries. May come at any later time, for what is not a bean. */
  default Route route(
      Declaration declared, MethodPlan plan, Optional<Places> limit, Report report) {
    return Route.following(plan);
  }

  /** Every bean's methods have been planned. */
  default void check(Report report) {}

  /**
   * The deployment is valid, and beans can be used.
   *
   * @throws DeploymentException if the other side cannot be reached
   */
  default void connect() {}

  /** The drain is about to begin. May be said more than once. */
  default void stopTaking(Pause pause) {}

  /** The drain is over, and beans still work. */
  default void close(Pause pause) {}

  /**
   * The parts of the application that a transport works with.
   *
   * @param underTest whether a test stands in for the server
   */
  record Host(
      BeanManager beanManager,
      BeanCatalog beans,
      Settings settings,
      Platform platform,
      Engine engine,
      Optional<Transactions> transactions,
      RequestScope requestScope,
      boolean underTest) {}

  /** A {@code maxConcurrency}, and the method or class that it belongs to. */
  record Places(Object owner, int count) {}
}
