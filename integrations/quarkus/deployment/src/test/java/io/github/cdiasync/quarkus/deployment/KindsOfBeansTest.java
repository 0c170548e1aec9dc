package io.github.cdiasync.quarkus.deployment;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.quarkus.arc.DefaultBean;
import io.quarkus.arc.profile.IfBuildProfile;
import io.quarkus.sample.Sample;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.annotation.Priority;
import jakarta.annotation.Resource;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Stereotype;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The ways in which Quarkus makes, replaces and intercepts beans. */
class KindsOfBeansTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Sample.class))
          .overrideConfigKey("quarkus.arc.selected-alternatives", Selected.class.getName())
          .overrideConfigKey("cdi-async.strict", "true")
          .overrideConfigKey("cdi-async.suppress", "CDIASYNC-201,CDIASYNC-202")
          .overrideConfigKey("cdi-async.executor.mail.max-threads", "1")
          .overrideConfigKey("mail.executor", "${chosen.at.start}")
          .overrideRuntimeConfigKey("chosen.at.start", "mail");

  static CompletableFuture<Thread> here() {
    return completedFuture(Thread.currentThread());
  }

  static void assertHops(Future<Thread> call) throws Exception {
    assertThat(call.get(30, SECONDS).getName()).startsWith("cdi-async-");
  }

  @Inject Sample sample;

  @Test
  void packageMayBeNamedLikeThoseOfQuarkus() throws Exception {
    assertHops(sample.thread());
  }

  abstract static class Handler<T> {
    @Async
    public CompletableFuture<Thread> inherited(T value) {
      return here();
    }

    @Async
    abstract CompletableFuture<Thread> implemented(T value);
  }

  @Singleton
  public static class Heir extends Handler<String> {
    @Override
    CompletableFuture<Thread> implemented(String value) {
      return here();
    }
  }

  @Inject Heir heir;

  @Test
  void genericSuperclass() throws Exception {
    Handler<String> general = heir;
    assertHops(general.inherited(""));
    assertHops(general.implemented(""));
  }

  /** The index of the application does not have its superclass. */
  @Async
  @Singleton
  static class Job extends FutureTask<Thread> {
    Job() {
      super(Thread::currentThread);
    }

    @Async.Exclude
    @Override
    protected void set(Thread result) {
      super.set(result);
    }
  }

  @Inject Job job;

  @Test
  void superclassNeedsNoIndex() throws Exception {
    job.run();
    assertHops(job);
  }

  interface Sender<T> {
    @Async
    CompletableFuture<Thread> send(T value);

    @Async
    default CompletableFuture<Thread> byDefault() {
      return here();
    }
  }

  static class Plain {
    public CompletableFuture<Thread> send(String value) {
      return here();
    }
  }

  @Dependent
  public static class Bridged extends Plain implements Sender<String> {}

  @Inject Bridged bridged;

  @Test
  void bridgesAndDefaultMethods() throws Exception {
    Sender<String> general = bridged;
    assertHops(bridged.send(""));
    assertHops(general.send(""));
    assertHops(general.byDefault());
  }

  @Dependent
  static class Bounded<T extends Number> {
    @Async
    <U extends T> CompletableFuture<Thread> one(U value) {
      return here();
    }

    @Async
    <V extends U, U extends T> CompletableFuture<Thread> many(V[] values, int[][] more) {
      return here();
    }
  }

  @Inject Bounded<Integer> bounded;

  @Test
  void typeVariableMayBeBoundedByAnother() throws Exception {
    assertHops(bounded.one(1));
    assertHops(bounded.many(new Integer[0], new int[0][]));
  }

  @Async
  @Stereotype
  @ApplicationScoped
  @Retention(RetentionPolicy.RUNTIME)
  @interface Background {}

  interface Printer {
    CompletableFuture<Thread> print();
  }

  @Background
  static class Laser implements Printer {
    @Override
    public CompletableFuture<Thread> print() {
      return here();
    }
  }

  @Decorator
  @Priority(1)
  static class Stapler implements Printer {
    @Inject @Delegate Printer delegate;

    @Override
    public CompletableFuture<Thread> print() {
      Thread own = Thread.currentThread();
      return delegate.print().thenApply(inner -> inner.equals(own) ? own : new Thread("twice"));
    }
  }

  @Inject Printer printer;

  @Test
  void decoratorOfAStereotypedBeanRunsOnTheWorker() throws Exception {
    assertHops(printer.print());
  }

  record Ping(CompletableFuture<Thread> heardOn) {}

  /** Quarkus gives it a scope. */
  static class Listener {
    @Async
    void hear(@Observes Ping ping) {
      ping.heardOn.complete(Thread.currentThread());
    }
  }

  @Inject Event<Ping> pings;

  @Test
  void observerNeedsNoScope() throws Exception {
    Ping ping = new Ping(new CompletableFuture<>());
    pings.fire(ping);
    assertHops(ping.heardOn);
  }

  @DefaultBean
  @Dependent
  static class Store<T> {
    @Async
    CompletableFuture<Thread> save() {
      return here();
    }
  }

  @Dependent
  static class TextStore extends Store<String> {}

  @Inject Store<Integer> numbers;

  @Test
  void beanThatIsReplacedForOneTypeArgumentServesTheOthers() throws Exception {
    assertHops(numbers.save());
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Bulk {}

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "java:app/concurrent/bulk", qualifiers = Bulk.class)
  @ManagedScheduledExecutorDefinition(name = "java:app/concurrent/prices", qualifiers = Bulk.class)
  static class Mailer {
    @Resource ManagedExecutorService byDefault;

    @Resource(lookup = "java:app/concurrent/prices")
    ExecutorService defined;

    @Async
    @Bulk
    CompletableFuture<Thread> sendAll() {
      return here();
    }

    @Async("${mail.executor}")
    CompletableFuture<Thread> send() {
      return here();
    }
  }

  @Inject Mailer mailer;

  @Test
  void qualifierChoosesADefinedExecutor() throws Exception {
    assertThat(mailer.sendAll().get(30, SECONDS).getName()).startsWith("cdi-async-bulk-");
  }

  @Test
  void poolThatOnlyTheStartChoosesIsNotUnused() throws Exception {
    assertThat(mailer.send().get(30, SECONDS).getName()).startsWith("cdi-async-mail-");
  }

  @DefaultBean
  @ApplicationScoped
  static class Fallback {
    @Async.Schedule(cron = "0 0 1 1 *")
    void report() {}
  }

  @ApplicationScoped
  static class Preferred extends Fallback {}

  @ApplicationScoped
  static class Original {
    @Async.Schedule(cron = "0 0 1 1 *")
    void report() {}
  }

  @Alternative
  @ApplicationScoped
  static class Selected extends Original {}

  @ApplicationScoped
  @IfBuildProfile("prod")
  static class OnlyInProduction {
    @Async("missing")
    @Async.Schedule(cron = "0 0 1 1 *")
    void report() {}
  }

  @Inject AsyncAdmin admin;

  @Test
  void replacedBeanHasNoSchedule() {
    assertThat(admin.schedules())
        .map(schedule -> schedule.method().toString().replaceAll(".*\\$|\\W.*", ""))
        .containsExactlyInAnyOrder("Preferred", "Selected");
  }
}
