package io.github.cdiasync.extension.internal.durable;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessBean;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Predicate;

/**
 * Stores the calls of durable methods, and later runs them by their plans. Its methods are called
 * in the order in which they stand here, and each default does nothing.
 *
 * <p>It is a service and not an extension of its own, which a program with discovery off could
 * forget to add: its calls would then stay in memory, and nothing would say so.
 */
public interface DurableModule {
  DurableModule NONE = new DurableModule() {};

  /** A new instance of the one on the class path, if there is one. */
  static DurableModule find(ClassLoader application) {
    return ServiceLoader.load(DurableModule.class, DurableModule.class.getClassLoader())
        .findFirst()
        .or(
            () ->
                Reflection.sees(application, DurableModule.class)
                    ? ServiceLoader.load(DurableModule.class, application).findFirst()
                    : Optional.empty())
        .orElseGet(MissingModule::new);
  }

  default void note(ProcessBean<?> event) {}

  /** Drops the noted beans that nothing can call, since CDI has replaced them. */
  default void exclude(Predicate<Bean<?>> unused) {}

  default void addBeans(AfterBeanDiscovery discovery) {}

  default boolean carries(Declaration declared) {
    return false;
  }

  /** Checks a method that it carries. For what is not a bean, this comes at the first call. */
  default void check(ResolvedMethod method, Report report) {}

  /** Every bean's methods have been checked. No bean may be created yet. */
  default void check(Environment environment, Report report) {}

  /** The deployment is valid, and the engine exists. */
  default void open(Host host) {}

  /** The route of a method that it carries. */
  default Route route(ResolvedMethod method, MethodPlan plan) {
    return Route.following(plan);
  }

  /**
   * Every method has its route, and beans can be used.
   *
   * @throws DeploymentException if the other side cannot be reached
   */
  default void connect() {}

  /** The drain is about to begin. May be said more than once. */
  default void stopTaking(Pause pause) {}

  /** The drain is over, and beans still work. */
  default void close(Pause pause) {}

  /** The parts of a running application that the module works with. */
  record Host(
      Environment environment,
      Engine engine,
      Optional<Transactions> transactions,
      RequestScope requestScope) {}
}
