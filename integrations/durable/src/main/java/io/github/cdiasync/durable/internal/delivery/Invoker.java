package io.github.cdiasync.durable.internal.delivery;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.context.RequestScope;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.InvocationTargetException;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Calls the bean for an attempt. Only the container can build an interceptor chain, so the method
 * is called like any other. When that call reaches our interceptor, {@link #submit} gives it to the
 * engine, and it is not stored a second time.
 */
public final class Invoker {
  private final Host host;
  final RunningCall running;

  @SuppressWarnings("ThreadLocalUsage") // One for each application, which a static could not be.
  private final ThreadLocal<@Nullable AttemptRecipient> unsubmitted = new ThreadLocal<>();

  private volatile boolean closed;

  public Invoker(Host host, RunningCall running) {
    this.host = host;
    this.running = running;
  }

  /** Makes the attempt, and waits for it. Whatever goes wrong becomes its result. */
  AttemptRecipient.Result invoke(DurableAttempt attempt, TakenCall taken) {
    AttemptRecipient recipient = new AttemptRecipient(attempt, taken);
    Bean<?> bean = attempt.method().bean();
    try {
      RequestScope request =
          bean.getScope() == RequestScoped.class ? host.requestScope() : RequestScope.NONE;
      request.run(() -> invoke(bean, recipient), false);
    } catch (RuntimeException | Error noInstance) {
      recipient.fail(AsyncOutcome.FAILED, noInstance);
    }
    return recipient.await(() -> closed);
  }

  private <T> void invoke(Bean<T> bean, AttemptRecipient recipient) {
    CreationalContext<T> creation = host.environment().beanManager().createCreationalContext(bean);
    T instance = host.environment().beanManager().getContext(bean.getScope()).get(bean, creation);
    try {
      call(instance, recipient);
      recipient.taken.submitted();
      recipient.await(() -> closed); // A short-lived bean must outlast its method.
    } finally {
      if (bean.getScope() == Dependent.class) {
        bean.destroy(instance, creation);
      }
    }
  }

  private void call(Object instance, AttemptRecipient recipient) {
    DurableMethod method = recipient.attempt.method();
    Throwable failure = null;
    boolean submitted;
    unsubmitted.set(recipient);
    try {
      method.entry().invoke(instance, recipient.attempt.arguments().toArray());
    } catch (ReflectiveOperationException thrown) {
      failure = thrown instanceof InvocationTargetException ? thrown.getCause() : thrown;
    } finally {
      submitted = unsubmitted.get() == null;
      unsubmitted.set(null);
    }
    if (!submitted) {
      String skipped =
          ("An interceptor ahead of cdi-async's did not pass " + method.label() + " on.")
              + " Give it a priority above PLATFORM_BEFORE + 5.";
      recipient.fail(
          AsyncOutcome.FAILED, failure == null ? new IllegalStateException(skipped) : failure);
    } else if (failure != null) {
      String message =
          "An interceptor failed after " + method.label() + " had gone to its executor";
      host.engine().failureLog().warn(message, failure);
    }
  }

  /** Gives the invocation to the engine if this class began it, and tells whether it did. */
  public boolean submit(DurableMethod method, InvocationContext chain) {
    AttemptRecipient recipient = unsubmitted.get();
    if (recipient == null || recipient.attempt.method() != method) {
      return false;
    }
    unsubmitted.set(null);
    try {
      method.plan().call(new DurableInvocation(chain, recipient.attempt, running, null, recipient));
    } catch (RejectedExecutionException refusal) {
      recipient.fail(AsyncOutcome.REJECTED, refusal);
    } catch (RuntimeException | Error fromDecorator) {
      recipient.fail(AsyncOutcome.FAILED, fromDecorator);
    }
    return true;
  }

  /** For a test with no store: runs the call as an ordinary asynchronous call. */
  public void submitInMemory(DurableAttempt attempt, InvocationContext chain) {
    chain.setParameters(attempt.arguments().toArray());
    Object key = attempt.method().keyOf(chain.getParameters());
    attempt.method().plan().call(new DurableInvocation(chain, attempt, running, key, null));
  }

  /** Stops the waits for bodies that have outlasted the shutdown, so their calls are released. */
  public void close() {
    closed = true;
  }
}
