package io.github.cdiasync.extension.internal.container.openwebbeans;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.support.Wrapper;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The adapter for OpenWebBeans 4. */
public final class OpenWebBeansContainer implements Container {
  private final BeanManager beanManager;
  private final Chains chains;
  private final ProductBindings products;
  private final Requests requests;

  private OpenWebBeansContainer(BeanManager beanManager) throws ReflectiveOperationException {
    Internals internals = new Internals(beanManager.getClass().getClassLoader());
    this.beanManager = beanManager;
    this.chains = new Chains(internals);
    this.products = new ProductBindings(internals);
    this.requests = new Requests(internals);
  }

  /** Empty for another container, and for a version whose internals differ. */
  public static Optional<Container> of(BeanManager beanManager) {
    try {
      if (beanManager.getClass().getName().startsWith(Internals.PACKAGE)) {
        return Optional.of(new OpenWebBeansContainer(beanManager));
      }
    } catch (ReflectiveOperationException | RuntimeException changed) {
      Log.warn("The adapter for OpenWebBeans does not fit this version", changed);
    }
    return Optional.empty();
  }

  @Override
  public BeanManager beanManager() {
    return beanManager;
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith(Internals.PACKAGE) || className.contains("$$Owb");
  }

  /** The standard way puts the report only in the log. One that is thrown becomes the cause. */
  @Override
  public void refuse(DeploymentException failure, Consumer<Throwable> event) {
    throw failure;
  }

  /** Only for a product. A bean's route is found by its class and method. */
  @Override
  public Optional<AsyncQualified> bindingOf(InvocationContext invocation) {
    return products.of(invocation);
  }

  @Override
  public Routes.Route repeatable(Routes.Route route) {
    return invocation -> chains.follow(route, invocation);
  }

  @Override
  public List<Method> notIntercepted(Class<?> beanClass) {
    return InheritedMethods.notIntercepted(beanClass);
  }

  @Override
  public boolean proxiesBeanClass() {
    return true;
  }

  @Override
  public Optional<Wrapper> asWrapper(Object made) {
    return InterceptingProxy.of(made);
  }

  @Override
  public void forgetRequestInstances() {
    requests.clearCache();
  }

  @Override
  public @Nullable Runnable borrowRequestContext() {
    return requests.borrow(beanManager.getContext(RequestScoped.class));
  }
}
