package io.github.cdiasync.extension.internal.durable;

import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.extension.internal.transactions.Transactions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Stores the calls of durable methods, and later runs them by their plans. Its methods are called
 * in the order in which they stand here, and each default does nothing.
 *
 * <p>It is found through a service, and is not an extension of its own, which a program with
 * discovery off could forget to add: its calls would then stay in memory, and nothing would say so.
 */
public interface DurableModule {
  DurableModule NONE = new DurableModule() {};

  /** A new module for the store on the class path. With none, durable methods are refused. */
  static DurableModule find(ClassLoader application) {
    return findServices(DurableModuleProvider.class, application).stream()
        .findFirst()
        .flatMap(provider -> provider.create(application))
        .orElseGet(MissingModule::new);
  }

  /** Looks beside the service's own jar first, and then in the application. */
  static <T> List<T> findServices(Class<T> service, ClassLoader application) {
    Map<String, T> byClass = new LinkedHashMap<>();
    Consumer<T> note = found -> byClass.putIfAbsent(found.getClass().getName(), found);
    ServiceLoader.load(service, service.getClassLoader()).forEach(note);
    if (application != service.getClassLoader() && Reflection.sees(application, service)) {
      ServiceLoader.load(service, application).forEach(note);
    }
    return List.copyOf(byClass.values());
  }

  /** Takes each bean, with its type if it is a managed bean or a session bean. */
  default void note(Bean<?> bean, @Nullable AnnotatedType<?> type) {}

  /** Drops the noted beans that nothing can call, since CDI has replaced them. */
  default void exclude(Predicate<Bean<?>> unused) {}

  default void addBeans(Additions additions) {}

  /** Whether the method is durable, so that this module carries its calls. */
  default boolean carries(Declaration declared) {
    return false;
  }

  /** Checks a method that it carries. For what is not a bean, this comes at the first call. */
  default void check(ResolvedMethod method, Report report) {}

  /** Every bean's methods have been checked. No bean may be created yet. */
  default void check(Environment environment, Report report) {}

  /** The deployment is valid, and the engine exists. */
  default void open(Host host) {}

  /**
   * Whether a store takes the method's calls. In a test, a method that it carries may have none.
   */
  default boolean stores(Declaration declared) {
    return false;
  }

  /** The stores that are open, as an operator sees them. */
  default List<StoreAdmin> admins() {
    return List.of();
  }

  /** The route of a method that it carries. */
  default Route route(ResolvedMethod method, MethodPlan plan) {
    return Route.following(plan);
  }

  /**
   * Every method has its route, and beans can be used.
   *
   * @throws DeploymentException if the store cannot be reached
   */
  default void connect() {}

  /** Shutdown is about to wait for the open calls. This may be called more than once. */
  default void stopTaking(Pause pause) {}

  /** Shutdown has stopped waiting for the open calls. Beans still work. */
  default void close(Pause pause) {}

  /** The parts of a running application that the module works with. */
  record Host(
      Environment environment,
      Engine engine,
      Optional<Transactions> transactions,
      RequestScope requestScope) {}
}
