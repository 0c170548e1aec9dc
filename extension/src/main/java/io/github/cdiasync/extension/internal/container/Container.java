package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.container.weld.WeldContainer;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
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
    report.add(
        Code.UNKNOWN_RUNTIME,
        Subject.of("the CDI implementation of " + beanManager.getClass().getName()),
        "cdi-async does not know it, and CDI does not promise that an interceptor can go on in"
            + " another thread",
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

  /** The binding through which a call reached the interceptor. Interceptors 2.1 does not tell. */
  default Optional<AsyncQualified> bindingOf(InvocationContext invocation) {
    return Optional.empty();
  }

  /** Sees that an asynchronous observer is intercepted also for the events of its own bean. */
  default void keepAsynchronous(ProcessObserverMethod<?, ?> observer) {}

  /** Sees that a bean's calls through an injected reference to itself are intercepted. */
  default void keepAsynchronous(Bean<?> bean, List<Method> methods) {}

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

  /** How the thread that stops the container can wait for calls without blocking them. */
  default Pause pauseDuringShutdown() {
    return Pause.SLEEP;
  }
}
