package io.github.cdiasync.benchmarks;

import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;

/** An interceptor that changes threads and does nothing else. */
@ApplicationScoped
public class OnFloor implements Service {

  @Offloaded
  @Override
  public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
    return body.get();
  }

  static Contender.Running start(ExecutorService executor) {
    return Contender.onWeld(executor, weld -> weld.addBeanClasses(OnFloor.class, Offloader.class));
  }

  /** The interceptor's binding. */
  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Offloaded {}

  /** The interceptor. */
  @Offloaded
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 5)
  public static class Offloader {
    private final ExecutorService executor;

    @Inject
    Offloader(ExecutorService executor) {
      this.executor = executor;
    }

    @AroundInvoke
    @SuppressWarnings("FutureReturnValueIgnored") // An interceptor returns it as an Object.
    Object offload(InvocationContext invocation) {
      return CompletableFuture.supplyAsync(() -> proceed(invocation), executor);
    }

    private static Object proceed(InvocationContext invocation) {
      try {
        return ((CompletableFuture<?>) invocation.proceed()).join();
      } catch (Exception e) {
        throw new CompletionException(e);
      }
    }
  }
}
