package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * Calls a bean for a call that has arrived. Only the container can build an interceptor chain, so
 * the method is called like any other, and the interceptor is told not to send it this time.
 */
final class Invoker {
  private final Host host;

  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable Attempt> arriving = new ThreadLocal<>();

  Invoker(Host host) {
    this.host = host;
  }

  /**
   * Submits the invocation if it is the one that this thread has begun, and tells whether it is.
   */
  boolean claim(DurableMethod method, InvocationContext invocation) {
    Attempt attempt = arriving.get();
    if (attempt == null || attempt.method != method) {
      return false;
    }
    arriving.set(null);
    attempt.submit(invocation);
    return true;
  }

  /**
   * Makes the attempt. Whatever goes wrong becomes its result.
   *
   * @param waiting waits for that result, while a short-lived bean is kept alive
   */
  void invoke(Attempt attempt, @Nullable Object[] arguments, Runnable waiting) {
    Bean<?> bean = attempt.method.bean();
    try {
      if (bean.getScope() == RequestScoped.class) {
        host.requestScope().run(() -> invoke(bean, attempt, arguments, waiting), false);
      } else {
        invoke(bean, attempt, arguments, waiting);
      }
    } catch (RuntimeException | Error noInstance) {
      attempt.finished(AsyncOutcome.FAILED, noInstance);
    }
  }

  private <T> void invoke(
      Bean<T> bean, Attempt attempt, @Nullable Object[] arguments, Runnable waiting) {
    CreationalContext<T> creation = host.environment().beanManager().createCreationalContext(bean);
    T instance = host.environment().beanManager().getContext(bean.getScope()).get(bean, creation);
    try {
      call(instance, attempt, arguments);
      waiting.run();
    } finally {
      if (bean.getScope() == Dependent.class) {
        bean.destroy(instance, creation);
      }
    }
  }

  private void call(Object instance, Attempt attempt, @Nullable Object[] arguments) {
    Throwable failure = null;
    arriving.set(attempt);
    try {
      attempt.method.method().invoke(instance, arguments);
    } catch (ReflectiveOperationException thrown) {
      failure = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
    } finally {
      arriving.set(null);
    }
    String label = attempt.method.label();
    if (!attempt.wasSubmitted()) {
      attempt.finished(
          AsyncOutcome.FAILED,
          failure != null
              ? failure
              : new IllegalStateException(
                  "An interceptor ahead of cdi-async's did not pass "
                      + label
                      + " on."
                      + " Give it a priority above PLATFORM_BEFORE + 5."));
    } else if (failure != null) {
      Log.warn("An interceptor failed after " + label + " had gone to its executor", failure);
    }
  }
}
