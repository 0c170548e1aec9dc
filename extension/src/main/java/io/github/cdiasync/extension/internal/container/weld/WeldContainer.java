package io.github.cdiasync.extension.internal.container.weld;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The adapter for Weld 5 and 6. */
public final class WeldContainer implements Container {
  private static final String PACKAGE = "org.jboss.weld.";
  private static final Object[] REQUEST_SCOPE = {RequestScoped.class};

  private final BeanManager beanManager;
  private final @Nullable Method isContextActive;

  public WeldContainer(BeanManager beanManager) {
    this.beanManager = beanManager;
    this.isContextActive = findIsContextActive(beanManager);
  }

  public static boolean made(BeanManager beanManager) {
    return beanManager.getClass().getName().startsWith(PACKAGE);
  }

  private static @Nullable Method findIsContextActive(BeanManager beanManager) {
    try {
      return beanManager.getClass().getMethod("isContextActive", Class.class);
    } catch (NoSuchMethodException anotherVersion) {
      return null;
    }
  }

  @Override
  public BeanManager beanManager() {
    return beanManager;
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith(PACKAGE) || className.contains("$$_Weld");
  }

  @Override
  public boolean isShutdownEvent(Type type) {
    return type.getTypeName().equals(PACKAGE + "environment.se.events.ContainerShutdown");
  }

  /** Weld SE only forgets such a container. A second start may then use the same id. */
  @Override
  public BooleanSupplier watchStart(Object event) {
    Object starting = registeredContainer(event);
    return () -> starting != null && registeredContainer(event) != starting;
  }

  /** Null if Weld SE has no container with the event's id, or the event is not Weld SE's. */
  private static @Nullable Object registeredContainer(Object event) {
    Class<?> type = event.getClass();
    if (!type.getName().equals(PACKAGE + "environment.se.events.ContainerInitialized")) {
      return null;
    }
    try {
      return Class.forName(PACKAGE + "environment.se.WeldContainer", true, type.getClassLoader())
          .getMethod("instance", String.class)
          .invoke(null, type.getMethod("getContainerId").invoke(event));
    } catch (ReflectiveOperationException | LinkageError anotherVersion) {
      return null;
    }
  }

  @Override
  public Optional<AsyncQualified> bindingOf(InvocationContext invocation) {
    if (invocation.getContextData().get(PACKAGE + "interceptor.bindings")
        instanceof Collection<?> all) {
      for (Object binding : all) {
        if (binding instanceof AsyncQualified ours) {
          return Optional.of(ours);
        }
      }
    }
    return Optional.empty();
  }

  @Override
  public void keepAsynchronous(ProcessObserverMethod<?, ?> observer) {
    SelfObserverFix.apply(observer, beanManager);
  }

  @Override
  public void keepAsynchronous(Bean<?> bean, List<Method> methods) {
    new ClientProxies(beanManager).fix(bean, methods);
  }

  @Override
  public boolean isRequestActive() {
    try {
      return isContextActive == null
          ? Container.super.isRequestActive()
          : (Boolean) isContextActive.invoke(beanManager, REQUEST_SCOPE);
    } catch (ReflectiveOperationException unusable) {
      return Container.super.isRequestActive();
    }
  }

  @Override
  public @Nullable Runnable borrowRequestContext() {
    ForeignRequest request = ForeignRequest.borrow(beanManager.getContext(RequestScoped.class));
    return request == null ? null : request::giveBack;
  }

  @Override
  public Pause pauseDuringShutdown() {
    return WeldLock.releasingPause(beanManager);
  }

  @Override
  public void forgetApplication() {
    LastBeanManager.forget(beanManager);
  }
}
