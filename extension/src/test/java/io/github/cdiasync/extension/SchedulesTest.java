package io.github.cdiasync.extension;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.jboss.weld.environment.se.ContainerLifecycleObserver.afterBeanDiscovery;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PostConstruct;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.enterprise.inject.Specializes;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.logging.Level;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code Async.Schedule}. {@code CronTest} has the times themselves. */
class SchedulesTest {
  private static final String TICK = "method." + Jobs.class.getName() + ".tick.schedule.";

  @RegisterExtension final App app = new App();

  @Singleton
  static class Script {
    final Semaphore runs = new Semaphore(0);
    volatile Runnable body = () -> {};

    void run() {
      runs.release();
      body.run();
    }
  }

  @ApplicationScoped
  static class Jobs {
    @Inject Script script;

    @Async.Schedule(every = "5m")
    void tick() {
      script.run();
    }
  }

  private Script start(Class<?> jobs) {
    return app.start(jobs, Script.class).get(Script.class);
  }

  private void advanceToRun(Duration time, int number) {
    app.timer.advance(time);
    Waiting.until("run " + number, () -> app.stats().submitted() == number);
    app.awaitIdle();
  }

  @Test
  void firstRunComesAfterOneIntervalAndAFailureEndsNothing() {
    Script script = start(Jobs.class);
    script.body =
        () -> {
          throw new IllegalStateException(Work.thread());
        };

    assertThat(app.logs.messages(Level.INFO))
        .anyMatch(
            line ->
                line.contains("Jobs.tick()")
                    && line.contains("every 5m, next at 2026-01-01T00:05:00Z"));
    advanceToRun(ofMinutes(9), 1);
    advanceToRun(ofMinutes(1), 2);
    assertThat(app.failures())
        .hasSize(2)
        .allMatch(f -> f.cause().getMessage().startsWith("cdi-async-default"));
    app.close();
    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void fixedRateGoesOnWhenTheClockIsSetBack() {
    start(Jobs.class);
    app.timer.setBack(ofHours(1));

    advanceToRun(ofMinutes(5), 1);
    assertThat(app.get(AsyncAdmin.class).schedules().get(0).nextRun())
        .isEqualTo(app.timer.now().plus(ofMinutes(5)));
  }

  @Test
  void cronWaitsForItsTimeWhenTheClockIsSetBack() {
    app.set(TICK + "cron", "30 0 * * *").set(TICK + "zone", "UTC");
    start(Jobs.class);
    app.timer.setBack(ofHours(1));
    app.timer.advance(ofMinutes(89));

    assertThat(app.get(AsyncAdmin.class).schedules().get(0).nextRun())
        .isEqualTo(app.timer.now().plus(ofMinutes(1)));
    advanceToRun(ofMinutes(1), 1);
  }

  @Test
  void runThatFallsDueDuringAnotherIsSkippedAndCounted() {
    Script script = start(Jobs.class);
    Gate gate = app.gate();
    script.body = gate::pass;
    app.timer.advance(ofMinutes(5));
    gate.awaitArrivals(1);
    app.timer.advance(ofMinutes(15));
    Waiting.until("three are skipped", () -> app.stats().skipped() == 3);
    gate.open();
    app.awaitIdle();

    advanceToRun(ofMinutes(5), 2);
    assertThat(script.runs.availablePermits()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"every", "cron"})
  void offSwitchesItOff(String element) {
    app.set(TICK + element, "OFF");
    start(Jobs.class);

    assertThat(app.timer.alarmsSet()).isZero();
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void settingsPutACronInThePlaceOfTheRate() {
    app.set(TICK + "cron", "30 2 * * MON-FRI").set(TICK + "zone", "Europe/Berlin");
    start(Jobs.class);

    assertThat(app.logs.messages(Level.INFO))
        .anyMatch(line -> line.contains("next at 2026-01-01T01:30:00Z"));
    advanceToRun(ofMinutes(90), 1);
  }

  static class WithAFuture {
    @Inject Script script;

    @Async.Schedule(cron = "${when:@hourly}")
    @Async.Retry(maxAttempts = 2)
    CompletableFuture<String> tick() {
      script.run();
      return failedFuture(new IOException("lost"));
    }
  }

  @Test
  void runHasItsRetriesAndAFailedFutureFiresAnEvent() {
    Script script = start(WithAFuture.class);
    app.timer.advance(ofHours(1));
    app.advanceWithAlarms(2, ofSeconds(1));

    Waiting.until("the event", () -> app.failures().size() == 1);
    assertThat(app.failures().get(0).cause()).hasMessage("lost");
    assertThat(script.runs.availablePermits()).isEqualTo(2);
  }

  @ApplicationScoped
  static class Cancellable {
    @Inject Script script;

    @Async.Schedule(every = "1m")
    CompletableFuture<String> tick() {
      script.run();
      return completedFuture("");
    }
  }

  @Test
  void runThatFailsWithACancellationOfSomethingElseFiresAnEvent() {
    start(Cancellable.class).body =
        () -> {
          throw new CancellationException("the request was cancelled");
        };
    app.timer.advance(ofMinutes(1));

    Waiting.until("the event", () -> app.failures().size() == 1);
    assertThat(app.failures().get(0).cause()).hasMessage("the request was cancelled");
  }

  @Test
  void runThatIsCancelledFiresNoEvent() {
    Gate gate = app.gate();
    start(Cancellable.class).body = gate::pass;
    app.timer.advance(ofMinutes(1));
    gate.awaitArrivals(1);

    assertThat(app.get(AsyncAdmin.class).cancel(CallQuery.all())).isOne();

    app.awaitIdle();
    assertThat(app.failures()).isEmpty();
  }

  @ApplicationScoped
  static class Broken {
    @PostConstruct
    void create() {
      throw new IllegalStateException("no instance");
    }

    @Async.Schedule(every = "1m")
    void tick() {}
  }

  @Dependent
  static class BrokenByAnError {
    @PostConstruct
    void create() {
      throw new AssertionError("no instance");
    }

    @Async.Schedule(every = "1m")
    void tick() {}
  }

  @ParameterizedTest
  @ValueSource(classes = {Broken.class, BrokenByAnError.class})
  void runThatCannotBeMadeFiresAnEvent(Class<?> bean) {
    start(bean);
    app.timer.advance(ofMinutes(1));

    Waiting.until("the event", () -> app.failures().size() == 1);
    assertThat(app.failures().get(0).cause()).hasStackTraceContaining("no instance");
    assertThat(app.timer.alarmsSet()).isOne();
  }

  @Specializes
  static class SpecialJobs extends Jobs {}

  @Test
  void replacedBeanHasNoScheduleOfItsOwn() {
    app.start(Jobs.class, SpecialJobs.class, Script.class);

    assertThat(app.timer.alarmsSet()).isOne();
  }

  @ApplicationScoped
  static class Export {
    @Async.Schedule(every = "5m")
    CompletableFuture<Void> run() {
      return failedFuture(new IOException("disk full"));
    }
  }

  @RequestScoped
  static class Incidents {
    void record(@Observes AsyncFailure failure, Script script) {
      script.run();
    }
  }

  @Test
  void observerOfAScheduledFuturesFailureHasARequestContext() {
    Script script = app.start(Export.class, Incidents.class, Script.class).get(Script.class);

    app.timer.advance(ofMinutes(5));

    Waiting.until("the observer has run", () -> script.runs.availablePermits() == 1);
  }

  @ApplicationScoped
  static class Migration {
    void start(@Observes Startup event) {
      throw new IllegalStateException("no database");
    }
  }

  @Test
  void scheduleOfAnApplicationWhoseStartFailedEndsWithoutARun() {
    app.set("jmx", "false"); // Weld does not stop the application, so its MBeans would stay.
    assertThatThrownBy(() -> app.start(Jobs.class, Script.class, Migration.class))
        .hasMessage("no database");

    app.timer.advance(ofMinutes(5));

    assertThat(app.timer.alarmsSet()).isZero();
  }

  @Test
  void scheduleRunsWhileTheProgramIsInAnObserverOfTheStart() {
    app.customise(
        weld ->
            weld.addContainerLifecycleObserver(
                afterBeanDiscovery(
                    discovery ->
                        discovery
                            .addObserverMethod()
                            .observedType(Startup.class)
                            .notifyWith(event -> app.timer.advance(ofMinutes(5))))));

    Script script = start(Jobs.class);

    Waiting.until("a run", () -> script.runs.availablePermits() == 1);
  }

  public static class NamedTwin implements Extension {
    void add(@Observes BeforeBeanDiscovery event) {
      event.addAnnotatedType(Jobs.class, "twin").add(NamedLiteral.of("twin"));
    }
  }

  public static class VetoOriginal implements Extension {
    void veto(@Observes ProcessAnnotatedType<Jobs> event) {
      if (!event.getAnnotatedType().isAnnotationPresent(Named.class)) {
        event.veto();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void classThatIsAddedAgainWithOtherAnnotationsIsRefused(boolean vetoOriginal) {
    app.customise(weld -> weld.addExtension(new NamedTwin()));
    if (vetoOriginal) {
      app.customise(weld -> weld.addExtension(new VetoOriginal()));
    }

    assertThat(app.failToStart(Jobs.class, Script.class))
        .contains("1 error", "CDIASYNC-123", "Jobs.tick()", "added its class again");
  }

  public static class EqualTwin implements Extension {
    void add(@Observes BeforeBeanDiscovery event) {
      event.addAnnotatedType(Jobs.class, "twin");
    }
  }

  @Test
  void classThatIsAddedAgainUnchangedHasOneSchedule() {
    app.customise(weld -> weld.addExtension(new EqualTwin()));
    start(Jobs.class);

    assertThat(app.get(AsyncAdmin.class).schedules()).hasSize(1);
    advanceToRun(ofMinutes(5), 1);
  }
}
