package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.container.openwebbeans.OpenWebBeansContainer;
import io.github.cdiasync.extension.internal.container.weld.WeldContainer;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Wrapper;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What the library needs from a CDI implementation beyond the specification. Each default is the
 * best that the specification alone allows.
 */
public interface Container {
  /** Warns if the implementation has no adapter. */
  static Container detect(BeanManager beanManager, Report report) {
    if (WeldContainer.made(beanManager)) {
      return new WeldContainer(beanManager);
    }
    Optional<Container> other = OpenWebBeansContainer.of(beanManager);
    if (other.isPresent()) {
      return other.get();
    }
    report.add(
        Code.UNKNOWN_RUNTIME,
        Subject.of("the CDI implementation of " + beanManager.getClass().getName()),
        "cdi-async does not know it, and checks only that calls reach another thread and have their"
            + " own request contexts. Untested are retries, products of an InterceptionFactory,"
            + " woven calls on 'this', a bean's calls through a reference to itself, and shutdown",
        "Use a runtime that the manual lists, or test your asynchronous methods on this one and"
            + " suppress this warning");
    return () -> beanManager;
  }

  BeanManager beanManager();

  /** Whether a class in a stack trace is the container's own, or one that it generated. */
  default boolean owns(String className) {
    return false;
  }

  /** Whether events of the type announce that the container stops. */
  default boolean isShutdownEvent(Type type) {
    return false;
  }

  /**
   * Tells whether the start that this event announces has failed since, in a container that then
   * announces no stop.
   */
  default BooleanSupplier watchStart(Object event) {
    return () -> false;
  }

  /** Fails the deployment, given the event's standard method for that. */
  default void refuse(DeploymentException failure, Consumer<Throwable> event) {
    event.accept(failure);
  }

  /** Sees that the route can proceed more than once, each time through all later interceptors. */
  default Routes.Route repeatable(Routes.Route route) {
    return route;
  }

  /** Empty unless the object that the container has made is a proxy around the bean's instance. */
  default Optional<Wrapper> asWrapper(Object made) {
    return Optional.empty();
  }

  /** The binding through which a call reached the interceptor. Interceptors 2.1 does not tell. */
  default Optional<AsyncQualified> bindingOf(InvocationContext invocation) {
    return Optional.empty();
  }

  /** Sees that an asynchronous observer is intercepted also for the events of its own bean. */
  default void keepAsynchronous(ProcessObserverMethod<?, ?> observer) {}

  /** Sees that a bean's calls through an injected reference to itself are intercepted. */
  default void keepAsynchronous(Bean<?> bean, List<Method> methods) {}

  /** The methods that a bean inherits, and for which some or all calls skip its interceptors. */
  default List<Method> notIntercepted(Class<?> beanClass) {
    return List.of();
  }

  /** Whether the client proxy of an added bean has only the methods of its bean class. */
  default boolean proxiesBeanClass() {
    return false;
  }

  /** Whether a bean's calls on {@code this} go through its interceptors. */
  default boolean interceptsCallsOnThis() {
    return false;
  }

  /** Whether it implements Fault Tolerance with an interceptor that the scan does not see. */
  default boolean hasFaultTolerance() {
    return false;
  }

  /** Gives each call a request context, in a container that takes no second one for that scope. */
  default Optional<RequestScope> requestScope() {
    return Optional.empty();
  }

  /** Submits to an executor bean so that its threads share no state with the caller. */
  default Executor submitterTo(Executor executor) {
    return executor;
  }

  /** Whether this thread has a request context. CDI 4.0 only tells by throwing, which is slow. */
  default boolean isRequestActive() {
    try {
      return beanManager().getContext(RequestScoped.class).isActive();
    } catch (ContextNotActiveException none) {
      return false;
    }
  }

  /**
   * Sets the instances of this thread's request context aside, so that a call finds it empty.
   *
   * @return the action that destroys the call's instances and puts the others back; null if the
   *     context cannot be emptied
   */
  default @Nullable Runnable borrowRequestContext() {
    return null;
  }

  /** Drops what client proxies remember of this thread's request context, which has changed. */
  default void forgetRequestInstances() {}

  /** How the thread that stops the container can wait for calls without blocking them. */
  default Pause pauseDuringShutdown() {
    return Pause.SLEEP;
  }

  /** Drops what the container would keep of a stopped application because of the library. */
  default void forgetApplication() {}
}
