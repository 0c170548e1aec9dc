package io.github.cdiasync.it.speed;

import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_7;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.annotation.Priority;
import jakarta.enterprise.concurrent.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.CompletableFuture;

/** The same empty method behind each annotation. It gives the thread that it ran on. */
final class Contenders {
  /** The executor of four threads that the files in {@code server-config} create. */
  private static final String ON_WILDFLY = "java:jboss/ee/concurrency/executor/mail";

  private static final String ON_PAYARA = "concurrent/mail";

  private Contenders() {}

  static String executorName() {
    return Platform.current() == WILDFLY ? ON_WILDFLY : ON_PAYARA;
  }

  @ApplicationScoped
  public static class CdiAsync {
    @Async("mail")
    public CompletableFuture<Thread> call() {
      return completedFuture(Thread.currentThread());
    }
  }

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Intercepted {}

  @Interceptor
  @Intercepted
  @Priority(Interceptor.Priority.APPLICATION)
  public static class EmptyInterceptor {
    @AroundInvoke
    Object proceed(InvocationContext chain) throws Exception {
      return chain.proceed();
    }
  }

  interface Concurrency {
    CompletableFuture<Thread> call();
  }

  @ApplicationScoped
  @SkipOn(
      value = {PAYARA_MICRO_6, PAYARA_MICRO_7, PAYARA_SERVER},
      because = "the name is WildFly's")
  public static class ConcurrencyOnWildFly implements Concurrency {
    @Override
    @Asynchronous(executor = ON_WILDFLY)
    public CompletableFuture<Thread> call() {
      return Asynchronous.Result.complete(Thread.currentThread());
    }
  }

  @ApplicationScoped
  @SkipOn(value = WILDFLY, because = "the name is Payara's")
  public static class ConcurrencyOnPayara implements Concurrency {
    @Override
    @Asynchronous(executor = ON_PAYARA)
    public CompletableFuture<Thread> call() {
      return Asynchronous.Result.complete(Thread.currentThread());
    }
  }
}
