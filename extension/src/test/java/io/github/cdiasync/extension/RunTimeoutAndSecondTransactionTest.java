package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.Status;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.Transactional;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ConcurrentModificationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An interceptor outside the transaction may run the method again, in the same attempt. */
class RunTimeoutAndSecondTransactionTest {
  @RegisterExtension final App app = new App();

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  @interface RepeatOnConflict {}

  @RepeatOnConflict
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 100)
  static class Repeater {
    @AroundInvoke
    Object repeat(InvocationContext invocation) throws Exception {
      try {
        return invocation.proceed();
      } catch (ConcurrentModificationException conflict) {
        return invocation.proceed();
      }
    }
  }

  @ApplicationScoped
  static class Ledger {
    private boolean conflict = true;

    @Produces
    static TransactionManager manager() {
      return (TransactionManager)
          Proxy.newProxyInstance(
              Ledger.class.getClassLoader(),
              new Class<?>[] {TransactionManager.class},
              (proxy, method, arguments) ->
                  method.getName().equals("getStatus") ? Status.STATUS_NO_TRANSACTION : null);
    }

    @Async(runTimeout = "1m")
    @RepeatOnConflict
    @Transactional
    public CompletableFuture<String> book(Gate secondRun) {
      if (conflict) {
        conflict = false;
        throw new ConcurrentModificationException();
      }
      secondRun.pass();
      return completedFuture("booked");
    }
  }

  @Test
  void runTimeoutEndsTheSecondRun() {
    Gate secondRun = app.gate();
    CompletableFuture<String> call =
        app.start(Ledger.class, Repeater.class).get(Ledger.class).book(secondRun);
    secondRun.awaitArrivals(1);

    app.timer.advance(Duration.ofMinutes(1));

    assertThat(failureOf(call)).isInstanceOf(TimeoutException.class);
    secondRun.awaitInterrupt();
  }
}
