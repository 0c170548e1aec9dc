package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Platform.OPENWEBBEANS_SE;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_OPENWEBBEANS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.it.harness.probe.Probe;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@InContainer
@SuppressWarnings("serial")
class WovenIT {
  private static final List<String> AS_FROM_OUTSIDE =
      List.of("ahead on caller", "behind on worker", "decorator on worker", "body on worker");

  /** Who saw a call, and on which thread. */
  static class Trail {
    private final Thread caller = Thread.currentThread();
    final List<String> steps = new CopyOnWriteArrayList<>();

    void add(String step) {
      steps.add(step + (Thread.currentThread() == caller ? " on caller" : " on worker"));
    }
  }

  @InterceptorBinding
  @Retention(RetentionPolicy.RUNTIME)
  @interface Watched {}

  @Watched
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 1)
  static class Ahead implements Serializable {
    @AroundInvoke
    Object watch(InvocationContext call) throws Exception {
      ((Trail) call.getParameters()[0]).add("ahead");
      return call.proceed();
    }
  }

  @Watched
  @Interceptor
  @Priority(Interceptor.Priority.APPLICATION)
  static class Behind implements Serializable {
    @AroundInvoke
    Object watch(InvocationContext call) throws Exception {
      ((Trail) call.getParameters()[0]).add("behind");
      return call.proceed();
    }
  }

  public interface Sending {
    /** Gives the instance that ran it. */
    CompletableFuture<Object> send(Trail trail);
  }

  @Decorator
  @Priority(1)
  static class Decorating implements Sending, Serializable {
    @Inject @Delegate @Any Sending delegate;

    @Override
    public CompletableFuture<Object> send(Trail trail) {
      trail.add("decorator");
      return delegate.send(trail);
    }
  }

  @Dependent
  static class Cart implements Serializable {
    private static final long serialVersionUID = 1L;

    private UUID identity;

    @PostConstruct
    void create() {
      identity = UUID.randomUUID();
    }

    public UUID identity() {
      return identity;
    }

    public CompletableFuture<Object> checkOut() {
      return identityIfNotOn(Thread.currentThread());
    }

    @Async
    public CompletableFuture<Object> identityIfNotOn(Thread caller) {
      return completedFuture(Thread.currentThread() == caller ? "stayed" : identity);
    }
  }

  abstract static class Mailer implements Sending, Serializable {
    private static final long serialVersionUID = 1L;

    private transient Trail atStart;
    private transient CompletableFuture<Object> started;

    @Async
    @Watched
    @Override
    public CompletableFuture<Object> send(Trail trail) {
      trail.add("body");
      return completedFuture(this);
    }

    @Watched
    public void note(Trail trail) {
      trail.add("body");
    }

    @PostConstruct
    void start() {
      atStart = new Trail();
      started = send(atStart);
    }

    public List<String> stepsAtStart() {
      started.join();
      return atStart.steps;
    }

    public List<String> plainly() {
      return check(trail -> send(trail));
    }

    public List<String> byReference() {
      return check(this::send);
    }

    public List<String> fromInnerClass() {
      return check(
          new Function<>() {
            @Override
            public CompletableFuture<Object> apply(Trail trail) {
              return send(trail);
            }
          });
    }

    public Supplier<List<String>> later() {
      return () -> check(this::send);
    }

    @Async
    public CompletableFuture<List<String>> fromBody() {
      return completedFuture(plainly());
    }

    @Async
    public CompletableFuture<Integer> countHops(Thread caller, int depth) {
      int hop = Thread.currentThread() == caller ? 0 : 1;
      if (depth == 1) {
        return completedFuture(hop);
      }
      return completedFuture(hop + countHops(Thread.currentThread(), depth - 1).join());
    }

    public List<String> toSynchronousMethod() {
      Trail trail = new Trail();
      note(trail);
      return trail.steps;
    }

    private List<String> check(Function<Trail, CompletableFuture<Object>> call) {
      Trail trail = new Trail();
      assertThat(call.apply(trail).join()).isSameAs(this);
      return trail.steps;
    }
  }

  @Dependent
  static class DependentMailer extends Mailer {}

  @ApplicationScoped
  static class SharedMailer extends Mailer {}

  @RequestScoped
  static class RequestMailer extends Mailer {}

  @Inject Instance<Mailer> mailers;
  @Inject DependentMailer mailer;
  @Inject Cart cart;

  @Test
  void aCallFromOutsideIsTheYardstick() {
    Trail trail = new Trail();

    mailer.send(trail).join();

    assertThat(trail.steps).isEqualTo(AS_FROM_OUTSIDE);
  }

  @ParameterizedTest
  @ValueSource(classes = {DependentMailer.class, SharedMailer.class, RequestMailer.class})
  void aCallOnThisTakesTheSameWayToTheSameInstance(Class<? extends Mailer> type) {
    Mailer bean = mailers.select(type).get();

    assertThat(bean.plainly()).isEqualTo(AS_FROM_OUTSIDE);
    assertThat(bean.byReference()).isEqualTo(AS_FROM_OUTSIDE);
    assertThat(bean.fromInnerClass()).isEqualTo(AS_FROM_OUTSIDE);
    assertThat(bean.fromBody().join()).isEqualTo(AS_FROM_OUTSIDE);
    assertThat(bean.stepsAtStart()).isEqualTo(AS_FROM_OUTSIDE);
  }

  @Test
  void aLambdaThatOutlivesTheCallHopsOnceFromAnyThread() throws Exception {
    Supplier<List<String>> lambda = mailer.later();
    FutureTask<List<String>> elsewhere = new FutureTask<>(lambda::get);
    new Thread(elsewhere).start();

    assertThat(lambda.get()).isEqualTo(AS_FROM_OUTSIDE);
    assertThat(elsewhere.get()).isEqualTo(AS_FROM_OUTSIDE);
  }

  @Test
  void recursionHopsEachTime() {
    assertThat(mailer.countHops(Thread.currentThread(), 3).join()).isEqualTo(3);
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it intercepts every call on this")
  void aCallOnThisToAnotherMethodIsNotIntercepted() {
    assertThat(mailer.toSynchronousMethod()).containsExactly("body on caller");
  }

  @Test
  void anObjectMadeWithNewStaysPlain() {
    assertThat(new DependentMailer().plainly()).containsExactly("body on caller");
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it has no passivation")
  void aPassivatedInstanceStillHops() throws Exception {
    Cart copy = (Cart) Probe.passivated(cart);

    assertThat(copy.checkOut().join()).isSameAs(copy.identity());
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it has no passivation")
  @SkipOn(
      value = {OPENWEBBEANS_SE, TOMCAT_OPENWEBBEANS},
      because =
          "it cannot read a decorated bean back if an extension has wrapped its injection target")
  void aPassivatedInstanceKeepsItsDecorator() throws Exception {
    assertThat(((Mailer) Probe.passivated(mailer)).plainly()).isEqualTo(AS_FROM_OUTSIDE);
  }
}
