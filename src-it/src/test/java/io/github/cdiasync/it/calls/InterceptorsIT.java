package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Where the rest of the chain runs. No specification promises that it can change threads. */
@InContainer
class InterceptorsIT {
  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  @interface Traced {}

  interface Service {
    CompletableFuture<Void> serve(Trace trace);
  }

  record Trace(List<String> steps, List<String> threads) {
    void add(String step) {
      steps.add(step);
      threads.add(Threads.current());
    }
  }

  @Traced
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1)
  static class Earlier {
    @AroundInvoke
    Object trace(InvocationContext invocation) throws Exception {
      ((Trace) invocation.getParameters()[0]).add("earlier");
      return invocation.proceed();
    }
  }

  @Traced
  @Interceptor
  @Priority(Interceptor.Priority.APPLICATION)
  static class Later {
    @AroundInvoke
    Object trace(InvocationContext invocation) throws Exception {
      ((Trace) invocation.getParameters()[0]).add("later");
      return invocation.proceed();
    }
  }

  @Decorator
  @Dependent
  @Priority(Interceptor.Priority.APPLICATION)
  static class Decoration implements Service {
    @Inject @Delegate Service delegate;

    @Override
    public CompletableFuture<Void> serve(Trace trace) {
      trace.add("decorator");
      return delegate.serve(trace);
    }
  }

  @ApplicationScoped
  static class Target implements Service {
    @Override
    @Traced
    @Async("mail")
    public CompletableFuture<Void> serve(Trace trace) {
      trace.add("body");
      return completedFuture(null);
    }
  }

  @ApplicationScoped
  static class Retried {
    @Traced
    @Async("mail")
    @Async.Retry(maxAttempts = 3, delay = "0s")
    public CompletableFuture<Void> fail(Trace trace) {
      trace.add("body");
      if (trace.steps().size() == 3) {
        throw new IllegalStateException("thrown");
      }
      return failedFuture(new IllegalStateException("returned"));
    }
  }

  @Inject Service service;
  @Inject Retried retried;

  @Test
  void eachAttemptPassesTheLaterInterceptors() throws Exception {
    var trace = new Trace(new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>());

    assertThat(Await.failure(retried.fail(trace))).hasMessage("returned");

    assertThat(trace.steps())
        .containsExactly("earlier", "later", "body", "later", "body", "later", "body");
  }

  @Test
  void eachRunsOnceAndAllButTheEarlierOneOnTheWorker() throws Exception {
    var trace = new Trace(new CopyOnWriteArrayList<>(), new CopyOnWriteArrayList<>());
    result(service.serve(trace));

    assertThat(trace.steps()).containsExactly("earlier", "later", "decorator", "body");
    assertThat(trace.threads().get(0)).isEqualTo(Threads.current());
    assertThat(trace.threads().subList(1, 4)).allMatch(name -> name.startsWith(Threads.of("mail")));
  }
}
