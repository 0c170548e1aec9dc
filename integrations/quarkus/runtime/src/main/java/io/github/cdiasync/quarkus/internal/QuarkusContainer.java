package io.github.cdiasync.quarkus.internal;

import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.RequestScope;
import io.quarkus.arc.Arc;
import io.quarkus.arc.InjectableContext;
import io.quarkus.arc.ManagedContext;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.util.Optional;
import java.util.concurrent.Executor;

/** The adapter for ArC, the container of Quarkus. */
public final class QuarkusContainer implements Container {
  private final BeanManager beanManager;

  /** Takes what answers the manager's questions about beans. */
  public QuarkusContainer(InvocationHandler beans) {
    beanManager = new ReflectingManager(beans).asManager();
  }

  static QuarkusContainer running(BeanManager arcs) {
    return new QuarkusContainer(
        (proxy, method, arguments) -> {
          try {
            return method.invoke(arcs, arguments);
          } catch (InvocationTargetException wrapper) {
            throw wrapper.getTargetException();
          }
        });
  }

  @Override
  public BeanManager beanManager() {
    return beanManager;
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith("io.quarkus.arc.")
        || className.contains("_Subclass")
        || className.endsWith("_ClientProxy");
  }

  @Override
  public boolean proxiesBeanClass() {
    return true;
  }

  @Override
  public boolean interceptsCallsOnThis() {
    return true;
  }

  @Override
  public boolean hasFaultTolerance() {
    return OptionalApi.isPresent(
        "io.smallrye.faulttolerance.FaultToleranceInterceptor", getClass());
  }

  @Override
  public Executor submitterTo(Executor executor) {
    Executor submitter = executor;
    if (OptionalApi.isPresent("io.vertx.core.Vertx", getClass())) {
      submitter = new OwnVertxContext(submitter);
    }
    if (OptionalApi.isPresent("io.quarkus.narayana.jta.QuarkusTransaction", getClass())) {
      submitter = WithoutTransaction.of(submitter);
    }
    return submitter;
  }

  @Override
  public boolean isRequestActive() {
    return Arc.container().requestContext().isActive();
  }

  @Override
  public Optional<RequestScope> requestScope() {
    return Optional.of(QuarkusContainer::runInRequest);
  }

  /** A {@code ManagedExecutor} may have brought the caller's request along. That is set aside. */
  private static void runInRequest(Runnable task, boolean onCaller) {
    ManagedContext requests = Arc.container().requestContext();
    InjectableContext.ContextState outer = requests.getStateIfActive();
    if (onCaller && outer != null) {
      task.run();
      return;
    }
    requests.activate();
    try {
      task.run();
    } finally {
      requests.terminate();
      if (outer != null) {
        requests.activate(outer);
      }
    }
  }
}
