package io.github.cdiasync.quarkus.deployment;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.CurrentCall;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.quarkus.arc.Arc;
import io.quarkus.narayana.jta.QuarkusTransaction;
import io.quarkus.test.QuarkusUnitTest;
import io.quarkus.virtual.threads.VirtualThreads;
import jakarta.annotation.Priority;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.eclipse.microprofile.context.ManagedExecutor;
import org.eclipse.microprofile.context.ThreadContext;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** One application, with what only Quarkus could get wrong. The deployment tests have the rest. */
class ApplicationTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(
              jar ->
                  jar.addClass(Trace.class)
                      .addAsResource(
                          new StringAsset(
                              """
                              cdi-async.strict=all
                              cdi-async.executor.mail.max-threads=${mail.threads}
                              %test.cdi-async.executor.injected.max-threads=1
                              report.cron=${nightly.cron}
                              quarkus.datasource.jdbc.url=jdbc:h2:./target/h2/${quarkus.uuid}
                              """),
                          "application.properties"))
          .overrideRuntimeConfigKey("mail.threads", "3")
          .overrideRuntimeConfigKey("nightly.cron", "0 30 2 * * *");

  @Inject Mailer mailer;
  @Inject Trace trace;
  @Inject AsyncAdmin admin;
  @Inject Ledger ledger;
  @Inject DataSource database;
  @Inject Inheriting inheriting;
  @Inject Sibling sibling;

  @ApplicationScoped
  static class Mailer {
    @Inject Trace trace;
    @Inject CurrentCall call;
    @Inject Basket basket;
    @Resource ManagedScheduledExecutorService timer;
    @Resource String greeting = "left alone";

    Future<String> greetLater() {
      return timer.schedule(() -> greeting, 1, TimeUnit.MILLISECONDS);
    }

    @Async("mail")
    CompletableFuture<String> thread() {
      return completedFuture(Thread.currentThread().getName());
    }

    CompletableFuture<String> threadOfACallOnThis() {
      return thread();
    }

    @Async(afterCommit = true, maxConcurrency = 1)
    @Async.Retry(delay = "1ms")
    void confirm(String order) {
      trace.add(order + ", attempt " + call.attempt());
      if (call.attempt() == 1) {
        throw new IllegalStateException("the mail server is busy");
      }
    }

    @Async
    CompletableFuture<SpanContext> traced() {
      return completedFuture(Span.current().getSpanContext());
    }

    @Async
    @VirtualThreads
    CompletableFuture<Thread> onAnExecutorOfQuarkus() {
      return completedFuture(Thread.currentThread());
    }

    @Async("propagating")
    CompletableFuture<List<String>> basket() {
      return completedFuture(List.copyOf(basket.items()));
    }

    @Async
    CompletableFuture<String> label() {
      return completedFuture(Labels.LABEL.get());
    }
  }

  @Singleton
  static class Monitoring {
    @Produces final OpenTelemetry telemetry = OpenTelemetrySdk.builder().build();
    @Produces final MeterRegistry meters = new SimpleMeterRegistry();
  }

  @RequestScoped
  static class Basket {
    private final List<String> items = new ArrayList<>();

    List<String> items() {
      return items;
    }
  }

  /** Nothing injects what it produces. */
  @Dependent
  static class Labels {
    static final ThreadLocal<String> LABEL = ThreadLocal.withInitial(() -> "");

    @Produces
    @Named("propagating")
    Executor propagating() {
      return ManagedExecutor.builder().propagated(ThreadContext.CDI).build();
    }

    @Produces
    @Priority(2)
    AsyncTaskDecorator alpha() {
      return labelling("inner");
    }

    @Produces
    @Priority(1)
    AsyncTaskDecorator beta() {
      return labelling("outer ");
    }

    private static AsyncTaskDecorator labelling(String label) {
      return (call, task) ->
          () -> {
            LABEL.set(LABEL.get() + label);
            try {
              task.run();
            } finally {
              LABEL.remove();
            }
          };
    }
  }

  /** Nothing injects it. */
  @ApplicationScoped
  static class Nightly {
    @Inject Trace trace;

    @Async.Schedule(cron = "${report.cron}")
    void report() {
      trace.add("reported");
    }
  }

  @ApplicationScoped
  static class Ledger {
    @Inject DataSource database;
    @Inject CurrentCall call;
    @Inject Trace trace;
    @Inject Event<String> booked;

    @Async.Durable
    @Async.Retry(delay = "1ms")
    @Transactional
    void book(@Async.Key String account, int amount) throws SQLException {
      execute(database, "insert into entries values (" + amount + ")");
      if (call.attempt() == 1) {
        throw new SQLException("try again");
      }
      booked.fire("booked " + amount);
    }

    void committed(@Observes(during = TransactionPhase.AFTER_SUCCESS) String what) {
      trace.add(what);
    }
  }

  static class Base {
    public CompletableFuture<Thread> thread() {
      return completedFuture(Thread.currentThread());
    }
  }

  @Async
  @ApplicationScoped
  static class Inheriting extends Base {}

  @ApplicationScoped
  static class Sibling extends Base {}

  @Test
  void poolComesFromTheSettingsOfTheRunningApplication() throws Exception {
    assertThat(mailer.thread().get()).startsWith("cdi-async-mail-");
  }

  @Inject
  @Named("injected")
  ManagedExecutorService injected;

  @Test
  void configuredPoolCanBeInjected() throws Exception {
    assertThat(injected.submit(() -> Thread.currentThread().getName()).get())
        .startsWith("cdi-async-injected-");
  }

  @Test
  void callOnThisIsAsynchronousAndDrawsNoWarning() throws Exception {
    assertThat(mailer.threadOfACallOnThis().get()).startsWith("cdi-async-mail-");
  }

  @Test
  void annotationOnAClassLeavesItsSiblingsAlone() throws Exception {
    assertThat(inheriting.thread().get()).isNotSameAs(Thread.currentThread());
    assertThat(sibling.thread().get()).isSameAs(Thread.currentThread());
  }

  @Test
  void callIsRetriedAfterACommitAndDroppedAfterARollback() throws Exception {
    QuarkusTransaction.begin();
    mailer.confirm("rolled back");
    QuarkusTransaction.rollback();
    QuarkusTransaction.requiringNew().run(() -> mailer.confirm("paid"));

    assertThat(List.of(trace.next(), trace.next()))
        .containsExactly("paid, attempt 1", "paid, attempt 2");
  }

  @Inject Basket basket;

  @Test
  void callHasItsOwnRequestOnAnExecutorThatPropagatesTheCallers() throws Exception {
    basket.items().add("anvil");

    assertThat(mailer.basket().get()).isEmpty();
    assertThat(basket.items()).containsExactly("anvil");
  }

  @Test
  void decoratorsThatNothingInjectsAreKeptAndOrdered() throws Exception {
    assertThat(mailer.label().get()).isEqualTo("outer inner");
  }

  @Test
  void scheduledBeanThatNothingInjectsIsKept() throws Exception {
    assertThat(admin.schedules()).singleElement().asString().contains("0 30 2 * * *");

    admin.runNow(admin.schedules().get(0).method());

    assertThat(trace.next()).isEqualTo("reported");
  }

  @Test
  void durableCallsUseTheDataSourceAndItsTransactions() throws Exception {
    execute(database, "create table entries (amount int)");
    QuarkusTransaction.begin();
    ledger.book("a", 100);
    QuarkusTransaction.rollback();
    QuarkusTransaction.begin();
    ledger.book("a", 1);
    ledger.book("a", 2);
    QuarkusTransaction.commit();

    assertThat(List.of(trace.next(), trace.next())).containsExactly("booked 1", "booked 2");
    assertThat(execute(database, "delete from entries")).as("rows").isEqualTo(2);
  }

  static int execute(DataSource database, String sql) throws SQLException {
    try (Connection connection = database.getConnection();
        Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql);
    }
  }

  @BeforeEach
  void beginRequest() {
    Arc.container().requestContext().activate();
  }

  @AfterEach
  void endRequest() {
    Arc.container().requestContext().terminate();
  }

  @Inject MeterRegistry meters;
  @Inject Monitoring monitoring;

  @Test
  void callsHaveMetersAndSpans() throws Exception {
    assertThat(meters.get("cdi.async.calls.submitted").tag("method", "traced").counter().count())
        .isZero();
    Span parent = monitoring.telemetry.getTracer("test").spanBuilder("request").startSpan();

    SpanContext inside = Context.current().with(parent).wrap(mailer::traced).call().get();

    assertThat(inside.getTraceId()).isEqualTo(parent.getSpanContext().getTraceId());
    assertThat(inside.getSpanId()).isNotEqualTo(parent.getSpanContext().getSpanId());
    assertThat(meters.get("cdi.async.calls.submitted").tag("method", "traced").counter().count())
        .isOne();
  }

  @Test
  void qualifierFindsAnExecutorThatAnExtensionAdds() throws Exception {
    assertThat(mailer.onAnExecutorOfQuarkus().get())
        .isNotSameAs(Thread.currentThread())
        .extracting(Thread::getName)
        .asString()
        .doesNotStartWith("cdi-async");
  }

  @Test
  void onlyResourceFieldsForExecutorsAreFilled() throws Exception {
    assertThat(mailer.greetLater().get()).isEqualTo("left alone");
  }
}
