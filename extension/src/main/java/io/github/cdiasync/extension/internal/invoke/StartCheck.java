package io.github.cdiasync.extension.internal.invoke;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.internal.context.RequestScope;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.configurator.AnnotatedTypeConfigurator;
import jakarta.inject.Inject;
import jakarta.interceptor.InvocationContext;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Makes two trial calls on a runtime that has no adapter. They pass the real interceptor and get a
 * real call's request context, but no statistics or listeners see them.
 */
public final class StartCheck {
  /** The classes to add to the deployment. */
  public static final List<Class<?>> BEANS = List.of(Target.class, InRequest.class);

  /** Keeps the rest of the chain, for the worker. */
  static final Routes.Route ROUTE =
      chain -> {
        ((Trial) chain.getParameters()[0]).chains.add(chain);
        return null;
      };

  private static final int PATIENCE_SECONDS = 5;

  private final Environment environment;
  private final RequestScope requests;
  private final boolean ownRequests;
  private volatile @Nullable Bean<?> target;

  public StartCheck(Environment environment, RequestScope requests) {
    this.environment = environment;
    this.ownRequests = environment.settings().get(Key.REQUEST_CONTEXT);
    this.requests = ownRequests ? requests : RequestScope.NONE;
  }

  /** Annotates one of the {@link #BEANS}, in the way in which users' methods get their binding. */
  public static void configure(AnnotatedTypeConfigurator<?> type) {
    if (type.getAnnotated().getJavaClass() == InRequest.class) {
      type.add(RequestScoped.Literal.INSTANCE);
    } else {
      type.add(ApplicationScoped.Literal.INSTANCE)
          .filterMethods(method -> method.getJavaMember().getName().equals("call"))
          .forEach(method -> method.add(AsyncQualified.Literal.INSTANCE));
    }
  }

  public void note(Bean<?> bean) {
    if (bean.getBeanClass() == Target.class) {
      target = bean;
    }
  }

  /**
   * Only warns if the worker does not start, since a server may hold its threads back until the
   * deployment is over.
   *
   * @throws jakarta.enterprise.inject.spi.DeploymentException if calls do not work
   */
  public void run() {
    Report report = new Report();
    try {
      findFault()
          .ifPresent(
              fault ->
                  report.add(
                      Code.UNUSABLE_RUNTIME,
                      Subject.of("this runtime"),
                      fault,
                      "Use a runtime that the manual lists"));
    } catch (TimeoutException | RuntimeException notYet) {
      Log.warn(Code.UNKNOWN_RUNTIME + " The trial calls could not be made at the start", notYet);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    report.failOrLog(WarningPolicy.DEFAULT);
  }

  private Optional<String> findFault() throws InterruptedException, TimeoutException {
    Bean<?> bean = target;
    if (bean == null) {
      return Optional.of("it ignores the classes that an extension adds, such as the interceptor");
    }
    BeanManager beans = environment.beanManager();
    Target proxy =
        (Target) beans.getReference(bean, Target.class, beans.createCreationalContext(bean));
    Trial trial = new Trial(ownRequests);
    proxy.call(trial);
    proxy.call(trial);
    if (trial.chains.isEmpty()) {
      return Optional.of("it does not apply the interceptor, so calls would be synchronous");
    }
    FutureTask<Boolean> work = new FutureTask<>(() -> trial.chains.forEach(this::proceed), true);
    worker().execute(work);
    try {
      work.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      return Optional.of("a trial call failed on its worker with " + e.getCause());
    } finally {
      work.cancel(false);
    }
    return trial.fault();
  }

  private Executor worker() {
    return environment
        .platform()
        .defaultExecutor()
        .orElse(task -> environment.platform().factory("trial").newThread(task).start());
  }

  private void proceed(InvocationContext chain) {
    requests.run(
        () -> {
          try {
            chain.proceed();
          } catch (Exception e) {
            throw new IllegalStateException(e);
          }
        },
        false);
  }

  /** What the bodies saw. The caller reads it after the worker has ended. */
  public static final class Trial {
    private final Thread caller = Thread.currentThread();
    private final List<Thread> threads = new ArrayList<>();
    private final Set<Object> instances = new HashSet<>();
    private final boolean ownRequests;
    private final List<InvocationContext> chains = new ArrayList<>();

    Trial(boolean ownRequests) {
      this.ownRequests = ownRequests;
    }

    private Optional<String> fault() {
      int calls = chains.size();
      if (threads.size() != calls) {
        return Optional.of("an interceptor cannot go on in another thread, so calls would be lost");
      }
      if (threads.contains(caller)) {
        return Optional.of(
            "its default executor ran a trial call on the caller's thread, so calls would be"
                + " synchronous");
      }
      return ownRequests && instances.size() != calls
          ? Optional.of(
              "one trial call saw the request-scoped instance of another. If your calls use no such"
                  + " bean, set cdi-async.request-context=false")
          : Optional.empty();
    }
  }

  /** The bean that is called. */
  public static class Target {
    @Inject InRequest request;

    public void call(Trial trial) {
      trial.threads.add(Thread.currentThread());
      if (trial.ownRequests && !trial.chains.isEmpty()) {
        trial.instances.add(request.identity());
      }
    }
  }

  /** The request-scoped bean that it uses. */
  public static class InRequest {
    private final Object identity = new Object();

    /** Not {@code this}, which a client proxy may replace with itself. */
    public Object identity() {
      return identity;
    }
  }
}
