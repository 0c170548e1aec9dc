package io.github.cdiasync.it.openwebbeans;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptors;
import jakarta.interceptor.InvocationContext;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** OpenWebBeans has one index for a whole chain, which stays behind an interceptor that returns. */
@InContainer
@EnabledIfSystemProperty(
    named = "server.platform",
    matches = ".*openwebbeans.*",
    disabledReason = "it is not OpenWebBeans")
class EarlierInterceptorIT {
  public static class Twice {
    @AroundInvoke
    Object again(InvocationContext call) throws Exception {
      result((CompletableFuture<?>) call.proceed());
      return call.proceed();
    }
  }

  @ApplicationScoped
  static class Calls {
    @Async
    @Interceptors(Twice.class)
    public CompletableFuture<String> where() {
      return completedFuture(Thread.currentThread().getName());
    }
  }

  @Inject Calls calls;

  @Test
  void secondProceedIsAsynchronousToo() throws Exception {
    assertThat(result(calls.where())).startsWith("cdi-async-default-");
  }
}
