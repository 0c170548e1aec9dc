package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.transactions.InsideTransaction;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.interceptor.AsyncInterceptor;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.ExcludeClassInterceptors;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.Interceptors;
import jakarta.interceptor.InvocationContext;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** How the interceptor sits among the container's other features. */
class InterceptionTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class Trace {
    final List<String> steps = new CopyOnWriteArrayList<>();
    final Thread caller = Thread.currentThread();

    void add(String step) {
      steps.add(step + (Thread.currentThread() == caller ? " on caller" : " on worker"));
    }
  }

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  @interface Traced {}

  abstract static class Tracer {
    @Inject Trace trace;

    @AroundInvoke
    Object trace(InvocationContext invocation) throws Exception {
      trace.add(getClass().getSimpleName());
      return invocation.proceed();
    }
  }

  @Traced
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 4)
  static class Before extends Tracer {}

  @Traced
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 6)
  static class After extends Tracer {}

  public interface Sender {
    @Async
    Future<String> send();
  }

  @Decorator
  @Priority(1)
  public static class Wrapper implements Sender {
    @Inject @Delegate Sender delegate;
    @Inject Trace trace;

    @Override
    public Future<String> send() {
      trace.add("decorator");
      return delegate.send();
    }
  }

  @ApplicationScoped
  public static class TracedSender implements Sender {
    @Inject Trace trace;

    @Traced
    @Override
    public Future<String> send() {
      trace.add("body");
      return completedFuture("sent");
    }
  }

  @Test
  void interceptorsAndDecoratorsEachRunOnceOnTheirSideOfTheHop() {
    app.start(Trace.class, Before.class, After.class, Wrapper.class, TracedSender.class);
    Trace trace = app.get(Trace.class);

    assertThat(resultOf(app.get(Sender.class).send())).isEqualTo("sent");
    assertThat(trace.steps)
        .containsExactly(
            "Before on caller", "After on worker", "decorator on worker", "body on worker");
  }

  @ApplicationScoped
  static class SelfCaller {
    @Inject SelfCaller self;

    Future<String> fromPlainMethod() {
      return self.inner();
    }

    @Async("reports")
    Future<String> fromAsyncBody() {
      return self.inner();
    }

    @Async("audit")
    Future<String> inner() {
      return here();
    }
  }

  @Test
  void callThroughAnInjectedReferenceToItselfHops() {
    SelfCaller bean = app.start(SelfCaller.class, Threads.Beans.class).get(SelfCaller.class);

    assertThat(resultOf(bean.fromPlainMethod())).isEqualTo("audit");
    assertThat(resultOf(bean.fromAsyncBody())).isEqualTo("audit");
    assertThat(app.logs.warnings()).isEmpty();
  }

  @ApplicationScoped
  static class OwnObserver {
    @Inject Event<Replies> events;

    void fire(Replies replies) {
      events.fire(replies);
    }

    @Async
    void on(@Observes Replies replies) {
      replies.add(Work.thread());
    }
  }

  @Test
  void eventThatABeanFiresToItselfHops() {
    Replies replies = new Replies();
    app.start(OwnObserver.class).get(OwnObserver.class).fire(replies);
    app.awaitIdle();

    assertThat(replies).singleElement().asString().startsWith("cdi-async-default-");
  }

  @Test
  void observerThatIsNotifiedByHandGetsTheEvent() {
    Replies replies = new Replies();
    app.start(OwnObserver.class)
        .container()
        .getBeanManager()
        .resolveObserverMethods(replies)
        .forEach(observer -> observer.notify(replies));
    app.awaitIdle();

    assertThat(replies).singleElement().asString().startsWith("cdi-async-default-");
  }

  @ApplicationScoped
  static class Observer {
    @Async
    void on(@Observes BlockingQueue<String> replies) {
      replies.add(Work.thread());
    }
  }

  static class Replies extends LinkedBlockingQueue<String> {
    private static final long serialVersionUID = 1L;
  }

  @Test
  void observerMethodCanBeAsynchronous() {
    Replies replies = new Replies();
    app.start(Observer.class).container().event().fire(replies);
    app.awaitIdle();

    assertThat(replies).singleElement().asString().startsWith("cdi-async-default-");
  }

  @SessionScoped
  static class Basket implements Serializable {
    private static final long serialVersionUID = 1L;

    @Async
    Future<String> where() {
      return here();
    }
  }

  @Test
  void beanOfAPassivatingScopeSurvivesSerialisation() throws Exception {
    app.start(Basket.class);
    Bean<?> bean = app.container().getBeanManager().getBeans(Basket.class).iterator().next();
    Basket basket =
        (Basket) bean.create(app.container().getBeanManager().createCreationalContext(null));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      resultOf(basket.where());
      out.writeObject(basket);
    }

    Basket copy =
        (Basket) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    assertThat(resultOf(copy.where())).startsWith("cdi-async-default-");
  }

  @ApplicationScoped
  static class EarlyBird {
    @Inject Work work;
    @Inject Trace trace;

    @PostConstruct
    void created() {
      work.run(() -> trace.steps.add("created"));
    }

    void initialized(@Observes @Initialized(ApplicationScoped.class) Object event) {
      work.run(() -> trace.steps.add("initialized"));
    }

    void startup(@Observes Startup event) {
      work.run(() -> trace.steps.add("startup"));
    }
  }

  @Test
  void callsDuringStartUpEachRunOnce() {
    app.start(EarlyBird.class, Work.class, Trace.class).awaitIdle();

    assertThat(app.get(Trace.class).steps)
        .containsExactlyInAnyOrder("created", "initialized", "startup");
  }

  @Test
  void containerThatScansOurJarsStillHasOneInterceptor() {
    app.start(Work.class, AsyncInterceptor.class, InsideTransaction.class);

    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).startsWith("cdi-async-default-");
    assertThat(app.monitor().stats().total().submitted()).isOne();
  }

  static class Refusing {
    @Produces @Named
    Executor taskExecutor =
        task -> {
          throw new RejectedExecutionException("full");
        };
  }

  @Test
  void refusalOfAnObserverReachesWhoeverFiredTheEvent() {
    app.start(Observer.class, Refusing.class);

    assertThatThrownBy(() -> app.container().event().fire(new Replies()))
        .isInstanceOf(RejectedExecutionException.class);
  }

  static class Listed extends Tracer {}

  @ApplicationScoped
  @Interceptors(Listed.class)
  static class Lister {
    @Inject Trace trace;

    @Async
    void run() {
      trace.add("body");
    }
  }

  @Test
  void interceptorThatAClassListsComesBeforeEveryBindingAndSoRunsOnTheCaller() {
    app.start(Lister.class, Trace.class).get(Lister.class).run();
    app.awaitIdle();

    assertThat(app.get(Trace.class).steps).containsExactly("Listed on caller", "body on worker");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains(
            "CDIASYNC-213", "Lister.run(): Listed is listed in @Interceptors", "Fix: Give it");
  }

  static class ListedOnMethod extends Tracer {}

  static class LifecycleOnly {
    @PostConstruct
    void created(InvocationContext invocation) throws Exception {
      invocation.proceed();
    }
  }

  @Interceptors(Listed.class)
  static class Selective {
    @Async
    @ExcludeClassInterceptors
    @Interceptors({ListedOnMethod.class, LifecycleOnly.class})
    void run() {}

    void synchronous() {}
  }

  @Test
  void onlyListedInterceptorsThatAnAsynchronousCallPassesAreAWarning() {
    app.start(Selective.class, Trace.class).get(Selective.class).run();

    assertThat(app.get(Trace.class).steps).containsExactly("ListedOnMethod on caller");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("found 1 warning", "Selective.run(): ListedOnMethod is listed");
  }
}
