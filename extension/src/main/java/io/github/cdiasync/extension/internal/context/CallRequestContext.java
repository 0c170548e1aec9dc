package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.internal.context.RequestScope;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.AlterableContext;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The request context of a call.
 *
 * <p>Activating the container's own would cost ten times the rest of a call. This one costs a
 * thread-local write until a request-scoped bean is used. CDI allows one active context for a
 * scope, so it stands back whenever the thread has another.
 */
public final class CallRequestContext implements AlterableContext, RequestScope {
  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Request> current = new ThreadLocal<>();

  private final BeanManager beanManager;
  private final BooleanSupplier anyActive;
  private volatile @Nullable RequestEvents events;

  public CallRequestContext(BeanManager beanManager) {
    this.beanManager = beanManager;
    this.anyActive = activityTest(beanManager);
  }

  /** Looks for observers of the scope's lifecycle, once they are all known. */
  public void start() {
    events = RequestEvents.ifObserved(beanManager);
  }

  @Override
  public void run(Runnable task) {
    if (current.get() != null) {
      task.run();
      return;
    }
    Request request = new Request();
    current.set(request);
    RequestEvents observed = events;
    RequestEvents announced = observed != null && isActive() ? observed : null;
    try {
      if (announced != null) {
        announced.initialized();
      }
      task.run();
    } finally {
      end(request, announced);
    }
  }

  private void end(Request request, @Nullable RequestEvents announced) {
    try {
      if (announced != null) {
        announced.beforeDestroyed();
      }
      if (request.instances != null) {
        request.instances.destroyAll();
      }
    } finally {
      current.set(null);
    }
    if (announced != null) {
      announced.destroyed();
    }
  }

  @Override
  public boolean isActive() {
    Request request = current.get();
    return request != null && !request.hidden && !isAnotherActive();
  }

  /** Whether the thread is in a request context of the container's or of another library's. */
  boolean isAnotherActive() {
    Request request = current.get();
    if (request == null) {
      return anyActive.getAsBoolean();
    }
    request.hidden = true;
    try {
      return anyActive.getAsBoolean();
    } finally {
      request.hidden = false;
    }
  }

  /** CDI 4.0 only tells by throwing, which is slow, so Weld is asked directly where it is there. */
  private static BooleanSupplier activityTest(BeanManager beanManager) {
    BooleanSupplier portable =
        () -> {
          try {
            return beanManager.getContext(RequestScoped.class).isActive();
          } catch (ContextNotActiveException none) {
            return false;
          }
        };
    return Arrays.stream(beanManager.getClass().getMethods())
        .filter(method -> method.getName().equals("isContextActive"))
        .findFirst()
        .<BooleanSupplier>map(
            method ->
                () -> {
                  try {
                    return (Boolean) method.invoke(beanManager, RequestScoped.class);
                  } catch (ReflectiveOperationException unusable) {
                    return portable.getAsBoolean();
                  }
                })
        .orElse(portable);
  }

  private Instances instances() {
    Request request = current.get();
    if (request == null) {
      throw new ContextNotActiveException("This thread is not in an asynchronous call");
    }
    if (request.instances == null) {
      request.instances = new Instances();
    }
    return request.instances;
  }

  @Override
  public Class<? extends Annotation> getScope() {
    return RequestScoped.class;
  }

  @Override
  public <T> @Nullable T get(Contextual<T> bean, @Nullable CreationalContext<T> creation) {
    return instances().get(bean, creation);
  }

  @Override
  public <T> @Nullable T get(Contextual<T> bean) {
    return instances().get(bean, null);
  }

  @Override
  public void destroy(Contextual<?> bean) {
    instances().destroy(bean);
  }

  private static final class Request {
    @Nullable Instances instances;

    /** Set while this context asks the container about the others. */
    boolean hidden;
  }
}
