package io.github.cdiasync.extension.internal.context;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.internal.context.RequestScope;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.AlterableContext;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;
import java.lang.annotation.Annotation;
import org.jspecify.annotations.Nullable;

/**
 * The request context of a call.
 *
 * <p>Activating the container's own would cost ten times the rest of a call. This one costs a
 * thread-local write until a request-scoped bean is used. CDI allows one active context for a
 * scope, so it stands back whenever the thread has another. Unless that is the caller's own, the
 * call then gets it empty: see {@link Container#borrowRequestContext}.
 */
public final class CallRequestContext implements AlterableContext, RequestScope {
  /** Stands for a request in which no bean has been used. Nothing is ever put into it. */
  private static final Instances NONE_YET = new Instances();

  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Instances> current = new ThreadLocal<>();

  private final Container container;
  private volatile @Nullable RequestEvents events;

  public CallRequestContext(Container container) {
    this.container = container;
  }

  /** Looks for observers of the scope's lifecycle, once they are all known. */
  public void start() {
    events = RequestEvents.ifObserved(container.beanManager());
  }

  @Override
  public void run(Runnable task, boolean onCaller) {
    Instances outer = current.get();
    if (onCaller && outer != null) {
      task.run();
      return;
    }
    RequestEvents announced = events;
    Runnable giveBack = null;
    if ((!onCaller || announced != null) && isAnotherActive()) {
      if (!onCaller) {
        giveBack = container.borrowRequestContext();
      }
      if (giveBack == null) {
        announced = null; // The call shares a request that has begun already.
      }
    }
    current.set(NONE_YET);
    container.forgetRequestInstances();
    try {
      if (announced != null) {
        announced.initialized();
      }
      task.run();
    } finally {
      end(outer, giveBack, announced);
    }
  }

  private void end(
      @Nullable Instances outer, @Nullable Runnable giveBack, @Nullable RequestEvents announced) {
    try {
      if (announced != null) {
        announced.beforeDestroyed();
      }
      requireNonNull(current.get()).destroyAll();
    } finally {
      current.set(outer);
      try {
        if (giveBack != null) {
          giveBack.run();
        }
      } finally {
        container.forgetRequestInstances();
      }
    }
    if (announced != null) {
      announced.destroyed();
    }
  }

  @Override
  public boolean isActive() {
    return current.get() != null && !isAnotherActive();
  }

  /** Whether the thread is in a request context of the container's or of another library's. */
  boolean isAnotherActive() {
    Instances own = current.get();
    if (own == null) {
      return container.isRequestActive();
    }
    current.set(null); // The container asks every context, this one too.
    try {
      return container.isRequestActive();
    } finally {
      current.set(own);
    }
  }

  /** Prepares for a request context that the container is about to open on this thread. */
  void giveWay() {
    container.forgetRequestInstances();
  }

  private Instances instances() {
    Instances own = current.get();
    if (own == null) {
      throw new ContextNotActiveException("This thread is not in an asynchronous call");
    }
    if (own == NONE_YET) {
      own = new Instances();
      current.set(own);
    }
    return own;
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
    container.forgetRequestInstances();
  }
}
