package io.github.cdiasync.junit;

import static io.github.cdiasync.junit.AsyncTest.Mode.INLINE;
import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.THROWABLE;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.jboss.weld.junit5.auto.AddExtensions;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.testkit.engine.EngineTestKit;
import org.junit.platform.testkit.engine.Events;

/**
 * Runs users' test classes, which Maven leaves alone since they are nested, and checks the
 * verdicts.
 */
class FailureVerifierTest {
  private static Events run(Class<?> tests) {
    return EngineTestKit.engine("junit-jupiter")
        .selectors(selectClass(tests))
        .execute()
        .allEvents();
  }

  /** The failures by test name. */
  private static Map<String, Throwable> failures(Class<?> tests) {
    Map<String, Throwable> failures = new TreeMap<>();
    run(tests)
        .failed()
        .list()
        .forEach(
            event ->
                failures.put(
                    event.getTestDescriptor().getDisplayName().replaceAll("\\(.*", ""),
                    event
                        .getRequiredPayload(TestExecutionResult.class)
                        .getThrowable()
                        .orElseThrow()));
    return failures;
  }

  abstract static class Hops {
    @Inject Work work;

    @RepeatedTest(2)
    void hopsOnce(AsyncMonitor monitor) {
      long before = monitor.stats().total().submitted();
      assertThat(work.supply(Thread::currentThread).join()).isNotSameAs(Thread.currentThread());
      assertThat(monitor.stats().total().submitted()).isEqualTo(before + 1);
    }

    @Test
    void fails() {
      work.run(Work::fail);
    }
  }

  @EnableAutoWeld
  @AsyncTest
  static class AutoFirst extends Hops {}

  @AsyncTest
  @EnableAutoWeld
  static class AutoLast extends Hops {}

  @EnableWeld
  @AsyncTest
  static class WithField extends Hops {
    @WeldSetup WeldInitiator weld = WeldInitiator.of(Work.class);
  }

  @AsyncTest
  @EnableWeld
  static class WithStaticField extends Hops {
    @WeldSetup static WeldInitiator weld = WeldInitiator.of(Work.class);
  }

  @EnableWeld
  @AsyncTest
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class OneContainer extends Hops {
    @WeldSetup WeldInitiator weld = WeldInitiator.of(Work.class);
  }

  @EnableAutoWeld
  @AsyncTest
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class OneAutoContainer extends Hops {}

  @EnableAutoWeld
  @AddExtensions(AsyncExtension.class)
  @AsyncTest
  static class ExtensionAddedByHand extends Hops {}

  @EnableWeld
  @AsyncTest
  static class WithDiscovery extends Hops {
    @WeldSetup WeldInitiator weld = WeldInitiator.of(new Weld().addBeanClass(Work.class));
  }

  @EnableWeld
  @AsyncTest
  static class WithNestedClass {
    @WeldSetup WeldInitiator weld = WeldInitiator.of(Work.class);

    @Nested
    class Inner extends Hops {}
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        AutoFirst.class,
        AutoLast.class,
        WithField.class,
        WithStaticField.class,
        OneContainer.class,
        OneAutoContainer.class,
        ExtensionAddedByHand.class,
        WithDiscovery.class,
        WithNestedClass.class
      })
  void worksWithEveryWayOfSettingWeldUp(Class<?> tests) {
    Map<String, Throwable> failures = failures(tests);

    assertThat(failures).containsOnlyKeys("fails");
    assertThat(failures.get("fails")).hasRootCauseMessage("boom").hasNoSuppressedExceptions();
  }

  @EnableAutoWeld
  @AsyncTest
  static class Failing {
    @Inject Work work;
    @Inject AsyncTestControl calls;
    private Runnable cleanUp = () -> {};

    void handle(@Observes AsyncFailure failure) {
      failure.markHandled();
    }

    @Test
    void nested(AsyncMonitor monitor) {
      work.run(() -> work.run(Work::fail));
      monitor.awaitIdle();
      assertThat(monitor.stats().total().ended(AsyncOutcome.SUCCEEDED)).isEqualTo(1);
      assertThat(monitor.stats().total().ended(AsyncOutcome.FAILED)).isEqualTo(1);
    }

    @Test
    @AsyncTest(mode = MANUAL)
    void neverRun() {
      work.run(Work::fail);
    }

    @Test
    void oneOfTwoExpected() {
      work.run(Work::fail);
      work.run(Work::fail);
      calls.expectFailure(IllegalStateException.class);
    }

    @Test
    void inAfterEach() {
      cleanUp = () -> work.run(Work::fail);
    }

    @TestFactory
    Stream<DynamicTest> factory() {
      return Stream.of(
          DynamicTest.dynamicTest("dynamic", () -> work.run(Work::fail)),
          DynamicTest.dynamicTest("innocent", () -> work.run(() -> {})));
    }

    @AfterEach
    void cleanUp() {
      cleanUp.run();
    }
  }

  @Test
  void aFailureThatWasNotExpectedFailsTheTestEvenIfAnObserverHandlesIt() {
    Map<String, Throwable> failures = failures(Failing.class);

    assertThat(failures)
        .containsOnlyKeys("nested", "neverRun", "oneOfTwoExpected", "inAfterEach", "dynamic");
    assertThat(failures.values())
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(AssertionError.class)
                    .hasMessageContainingAll("Work.run(Runnable)", "expectFailure")
                    .hasNoSuppressedExceptions()
                    .cause()
                    .hasMessage("boom"));
  }

  @EnableAutoWeld
  @AsyncTest(timeout = "2s", settings = "cdi-async.executor.default.max-threads=1")
  static class Hanging {
    @Inject Work work;
    @Inject AsyncTestControl calls;

    static void blockForEver() {
      assertThatThrownBy(new CountDownLatch(1)::await).isInstanceOf(InterruptedException.class);
    }

    @Test
    void afterTheTest() {
      work.alone(Hanging::blockForEver);
      work.alone(() -> {});
      work.run(() -> {});
    }

    @Test
    void inJoin() {
      work.follow(new CompletableFuture<>()).join();
    }

    @Test
    @AsyncTest(mode = MANUAL, timeout = "200ms")
    void onALatch() throws Exception {
      CountDownLatch ran = new CountDownLatch(1);
      work.run(ran::countDown);
      ran.await();
    }

    @Test
    @AsyncTest(mode = INLINE, timeout = "200ms")
    void onALatchThatAFailedCallLeftShut() throws Exception {
      work.run(Work::fail);
      new CountDownLatch(1).await();
    }

    @TestFactory
    @AsyncTest(timeout = "200ms")
    Stream<DynamicTest> inAFactory() throws Exception {
      work.follow(new CompletableFuture<>());
      new CountDownLatch(1).await();
      return Stream.empty();
    }

    @Test
    @AsyncTest(mode = INLINE, timeout = "200ms")
    void inline() {
      work.run(Hanging::blockForEver);
    }

    @Test
    @AsyncTest(timeout = "1h")
    void failedFirst() {
      work.run(Hanging::blockForEver);
      throw new IllegalStateException("its own failure");
    }

    @Test
    void transactionLeftOpen() {
      calls.begin();
      work.afterCommit(() -> {});
    }
  }

  @Test
  void aTestThatHangsEndsAndSaysWhereItsCallsAre() {
    Map<String, Throwable> failures = failures(Hanging.class);

    assertThat(failures.get("afterTheTest"))
        .hasMessageContainingAll(
            "timeout of @AsyncTest (2s) passed with 3 call(s) in flight",
            "runs on thread 'cdi-async-default-1'",
            "Hanging.blockForEver(FailureVerifierTest.java",
            "was called at " + Hanging.class.getName() + ".afterTheTest(",
            "a permit under its maxConcurrency",
            "waits for a thread")
        .hasNoSuppressedExceptions();
    assertThat(failures.get("inJoin"))
        .hasMessageContainingAll("Work.follow", "a stage that is not complete");
    assertThat(failures.get("onALatch"))
        .hasMessageContaining("waits for the test to call runNext()");
    assertThat(failures.get("onALatchThatAFailedCallLeftShut"))
        .hasMessageContainingAll("the test still waiting", "Work.run(Runnable)", "boom");
    assertThat(failures.get("inAFactory")).hasMessageContaining("Work.follow");
    assertThat(failures.get("inline")).hasMessageContaining("blockForEver");
    assertThat(failures.get("failedFirst")).hasMessage("its own failure");
    assertThat(failures.get("failedFirst").getSuppressed()[0])
        .hasMessageContaining("1 call(s) in flight");
    assertThat(failures.get("transactionLeftOpen"))
        .hasMessageContaining("left its stand-in transaction open");
    assertThat(Thread.currentThread().isInterrupted()).isFalse();
  }

  @EnableAutoWeld
  @AsyncTest(timeout = "200ms")
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class HangingBeforeAll {
    @Inject Work work;

    @BeforeAll
    void prepare() throws Exception {
      work.follow(new CompletableFuture<>());
      new CountDownLatch(1).await();
    }

    @Test
    void neverReached() {}
  }

  @EnableAutoWeld
  @AsyncTest(mode = INLINE)
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class FailingAfterAll {
    @Inject Work work;

    @Test
    @AsyncTest(mode = MANUAL)
    void last() {}

    @AfterAll
    void cleanUp(AsyncTestControl calls) {
      work.run(Work::fail);
      assertThat(calls.waiting()).as("in the class's mode").isEmpty();
    }
  }

  @Test
  void theMethodsAroundASharedContainersTestsAreWatchedToo() {
    assertThat(failures(HangingBeforeAll.class).values())
        .singleElement(THROWABLE)
        .hasMessageContainingAll("timeout of @AsyncTest", "Work.follow");
    assertThat(failures(FailingAfterAll.class).values())
        .singleElement(THROWABLE)
        .hasRootCauseMessage("boom");
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Reports {}

  @ApplicationScoped
  static class OnAServer {
    @Async("mail")
    void byName() {}

    @Async
    @Reports
    void byQualifier() {}

    @Async("java:app/concurrent/pdf")
    void byJndi() {}

    @Async("${alias}")
    void byAlias() {}
  }

  @EnableAutoWeld
  @AsyncTest(
      settings = {
        "alias = audit",
        "cdi-async.executor.audit.jndi=concurrent/audit",
        "cdi-async.strict=true"
      })
  static class Standing {
    @Inject OnAServer bean;

    @Test
    @AsyncTest(executors = "mail", qualifiers = Reports.class)
    void listed(AsyncTestControl calls, AsyncMonitor monitor) {
      bean.byName();
      bean.byQualifier();
      bean.byJndi();
      bean.byAlias();
      calls.awaitIdle();

      assertThat(monitor.stats().executors())
          .containsOnlyKeys("mail", "@Reports", "java:app/concurrent/pdf", "audit")
          .allSatisfy(
              (name, figures) -> assertThat(figures.ended(AsyncOutcome.SUCCEEDED)).isEqualTo(1));
    }

    @Test
    void notListed() {}
  }

  @Test
  void poolsStandInForAServersExecutorsButHideNoTypo() {
    Map<String, Throwable> failures = failures(Standing.class);

    assertThat(failures).containsOnlyKeys("notListed");
    assertThat(failures.get("notListed"))
        .hasMessageContainingAll(
            "no executor named 'mail'", "@AsyncTest(executors = ", "@AsyncTest(qualifiers = ");
  }

  @EnableAutoWeld
  static class Mistaken {
    @Test
    @AsyncTest(settings = "cdi-async.strict")
    void noValue() {}

    @Test
    @AsyncTest(settings = "executor.mail.max-threads=1")
    void noPrefix() {}

    @Test
    @AsyncTest(timeout = "30")
    void noUnit() {}
  }

  @AsyncTest
  static class NoWeld {
    @Test
    void alone() {}
  }

  @EnableAutoWeld
  @AsyncTest
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  static class Shared {
    @Inject Work work;

    @Test
    @AsyncTest(settings = "cdi-async.strict=true")
    void tooLate() {}

    @Test
    @AsyncTest(mode = INLINE)
    void theModeCanChange() {
      assertThat(work.supply(Thread::currentThread)).isCompletedWithValue(Thread.currentThread());
    }
  }

  @Test
  void mistakesNameTheirFix() {
    Map<String, Throwable> failures = failures(Mistaken.class);

    assertThat(failures.get("noValue")).hasMessageContaining("is not KEY=VALUE");
    assertThat(failures.get("noPrefix"))
        .hasMessageContaining("Write cdi-async.executor.mail.max-threads");
    assertThat(failures.get("noUnit")).hasMessageContainingAll("'30'", "unit");
    assertThat(failures(NoWeld.class).get("alone")).hasMessageContaining("Add @EnableAutoWeld");
    assertThat(failures(Shared.class))
        .hasSize(1)
        .hasEntrySatisfying(
            "tooLate",
            failure -> assertThat(failure).hasMessageContaining("Move them to the class"));
  }

  static class Alerting {
    void on(@Observes AsyncFailure failure, Work work) {
      work.run(
          () -> {
            throw new ArithmeticException("no alert");
          });
    }
  }

  @EnableWeld
  @AsyncTest
  static class FromAnObserver {
    @WeldSetup WeldInitiator weld = WeldInitiator.of(Work.class, Alerting.class);
    @Inject Work work;
    @Inject AsyncTestControl calls;

    @Test
    void unexpected() {
      work.run(Work::fail);
      calls.expectFailure(IllegalStateException.class);
    }

    @Test
    void expected() {
      unexpected();
      calls.expectFailure(ArithmeticException.class);
    }
  }

  @Test
  void failureThatFiresNoEventBecauseAnObserverMadeTheCallCountsToo() {
    Map<String, Throwable> failures = failures(FromAnObserver.class);

    assertThat(failures).containsOnlyKeys("unexpected");
    assertThat(failures.get("unexpected")).hasStackTraceContaining("no alert");
  }
}
