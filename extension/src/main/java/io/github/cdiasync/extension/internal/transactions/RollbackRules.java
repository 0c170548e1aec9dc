package io.github.cdiasync.extension.internal.transactions;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.engine.Call;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.engine.Results;
import jakarta.interceptor.InvocationContext;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/**
 * Makes every server end a worker's transaction alike. They differ in what they make of a returned
 * future, so none is shown one: a failed future becomes a thrown exception, to which they all apply
 * {@code rollbackOn}, and any other goes straight to the call.
 */
public interface RollbackRules {

  @Nullable Object around(InvocationContext invocation) throws Exception;

  static RollbackRules of(Engine engine, Optional<Transactions> transactions) {
    Runnable doom = () -> transactions.ifPresent(Transactions::setRollbackOnly);
    return invocation -> {
      Call call = engine.currentCall();
      boolean isItsBody =
          call != null
              && call.runningOn() == Thread.currentThread()
              && call.beanClass().isInstance(invocation.getTarget())
              && call.method().getName().equals(invocation.getMethod().getName());
      return isItsBody ? apply(requireNonNull(call), invocation, doom) : invocation.proceed();
    };
  }

  private static @Nullable Object apply(Call call, InvocationContext invocation, Runnable doom)
      throws Exception {
    try {
      Object result = invocation.proceed();
      Throwable failure = Results.failureOf(result);
      if (failure instanceof Error error) {
        throw error;
      }
      if (failure != null) {
        throw failure instanceof Exception exception ? exception : new CompletionException(failure);
      }
      call.body().setResult(result);
      return null;
    } catch (Error error) {
      doom.run(); // Not every server's @Transactional looks at an Error.
      throw error;
    } finally {
      call.body().methodReturned();
      if (call.isEnded()) {
        doom.run();
      }
    }
  }
}
