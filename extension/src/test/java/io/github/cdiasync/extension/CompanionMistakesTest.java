package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Named;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each misuse of retries, keys, rates, delays and schedules is in the deployment report. */
class CompanionMistakesTest {
  @RegisterExtension final App app = new App();

  static class KeyOnSynchronous {
    public void run(@Async.Key long id) {}
  }

  static class KeyBesideAnAsynchronousMethod {
    @Async
    public void send() {}

    public void run(@Async.Key long id) {}
  }

  interface Timed {
    void run(@Async.At Instant when);
  }

  static class AtOnSynchronous implements Timed {
    @Override
    public void run(Instant when) {}
  }

  static class KeyOfADouble {
    @Async
    public void run(@Async.Key double amount) {}
  }

  public record Order(long customerId, List<String> items) {}

  static class KeyOfARecordWithAList {
    @Async
    public void run(@Async.Key Order order) {}
  }

  static class MistypedAccessor {
    @Async
    public void run(@Async.Key("customerID") Order order) {}
  }

  static class AtOfALocalTime {
    @Async
    public void run(@Async.At LocalDateTime when) {}
  }

  static class TwoTimes {
    @Async
    public void run(@Async.At Instant one, @Async.At Instant other) {}
  }

  static class ScheduleWithParameters {
    @Async.Schedule(every = "1m")
    public void run(int batch) {}
  }

  static class EmptySchedule {
    @Async.Schedule
    public void run() {}
  }

  static class CronAndEvery {
    @Async.Schedule(cron = "@daily", every = "1m")
    public void run() {}
  }

  static class NeverFires {
    @Async.Schedule(cron = "0 0 31 2 *")
    public void run() {}
  }

  static class EveryZero {
    @Async.Schedule(every = "0s")
    public void run() {}
  }

  static class MistypedZone {
    @Async.Schedule(cron = "@daily", zone = "Europe/Berln")
    public void run() {}
  }

  @RequestScoped
  static class ScheduleInARequest {
    @Async.Schedule(every = "1m")
    public void run() {}
  }

  @ApplicationScoped
  @Typed(Runnable.class)
  static class ScheduleBehindTyped implements Runnable {
    @Override
    @Async.Schedule(every = "1m")
    public void run() {}
  }

  @Async
  static class ScheduledGetter {
    @Async.Schedule(every = "1m")
    public int run() {
      return 0;
    }
  }

  static class PrivateRetry {
    @Async.Retry
    private void run() {}
  }

  static class ExcludedRetry {
    @Async.Retry
    @Async.Exclude
    public void run() {}
  }

  static class TwoRetries {
    @Async.Retry
    @org.eclipse.microprofile.faulttolerance.Retry
    public void run() {}
  }

  static class NegativeAttempts {
    @Async.Retry(maxAttempts = -1)
    public void run() {}
  }

  static class AbortsAll {
    @Async.Retry(retryOn = IOException.class, abortOn = Exception.class)
    public void run() {}
  }

  @Async.Retry
  static class RetryOnASynchronousClass {
    public void run() {}
  }

  @ApplicationScoped
  static class ScheduleWithoutInject {
    ScheduleWithoutInject(Work work) {}

    @Async.Schedule(every = "1m")
    public void run() {}
  }

  @Dependent
  static class BeanThatExtendsIt extends ScheduleWithoutInject {
    BeanThatExtendsIt() {
      super(new Work());
    }
  }

  @Test
  void superclassOfAScheduledBeanNeedNotBeABean() {
    app.start(ScheduleWithoutInject.class, BeanThatExtendsIt.class);

    assertThat(app.timer.alarmsSet()).isOne();
  }

  @ApplicationScoped
  static class UnscheduledWithoutInject {
    UnscheduledWithoutInject(Work work) {}

    @Async
    public void run() {}
  }

  @Named
  static class UnscopedWithoutInject {
    UnscopedWithoutInject(Work work) {}

    @Async.Schedule(every = "1m")
    public void run() {}
  }

  @Test
  void onlyAScheduleOnAScopedClassNeedsAConstructor() {
    app.start(UnscheduledWithoutInject.class, UnscopedWithoutInject.class);

    assertThat(app.timer.alarmsSet()).isZero();
  }

  static Stream<Arguments> mistakes() {
    return Stream.of(
        Arguments.of(KeyOnSynchronous.class, 122, "Add @Async to the method"),
        Arguments.of(KeyBesideAnAsynchronousMethod.class, 122, "Add @Async to the method"),
        Arguments.of(AtOnSynchronous.class, 122, "@Async.At, but the method is synchronous"),
        Arguments.of(KeyOfADouble.class, 122, "is a double, and a key is"),
        Arguments.of(KeyOfARecordWithAList.class, 122, "a record with a List"),
        Arguments.of(MistypedAccessor.class, 122, "The nearest is 'customerId'"),
        Arguments.of(AtOfALocalTime.class, 122, "Use Instant"),
        Arguments.of(TwoTimes.class, 122, "several of its parameters"),
        Arguments.of(ScheduleWithParameters.class, 123, "Remove the parameters"),
        Arguments.of(EmptySchedule.class, 123, "neither cron nor every"),
        Arguments.of(CronAndEvery.class, 123, "both cron and every"),
        Arguments.of(NeverFires.class, 123, "'0 0 31 2 *', never fires"),
        Arguments.of(EveryZero.class, 123, "is zero"),
        Arguments.of(MistypedZone.class, 108, "The nearest is 'Europe/Berlin'"),
        Arguments.of(ScheduleInARequest.class, 123, "@RequestScoped"),
        Arguments.of(ScheduleBehindTyped.class, 123, "List the class itself in @Typed"),
        Arguments.of(ScheduleWithoutInject.class, 123, "Add @Inject to a constructor"),
        Arguments.of(ScheduledGetter.class, 101, "returns int"),
        Arguments.of(PrivateRetry.class, 102, "private"),
        Arguments.of(ExcludedRetry.class, 114, "@Async.Exclude"),
        Arguments.of(TwoRetries.class, 124, "Fault Tolerance"),
        Arguments.of(NegativeAttempts.class, 108, "maxAttempts, '-1'"),
        Arguments.of(AbortsAll.class, 124, "nothing is ever retried"),
        Arguments.of(RetryOnASynchronousClass.class, 124, "Add @Async to the class"));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void mistakeIsReportedWithItsFix(Class<?> bean, int code, String text) {
    assertThat(app.failToStart(bean))
        .contains("found 1 error", "CDIASYNC-" + code + " " + bean.getName(), text);
  }

  static class Configured {
    @Async(rateLimit = "${rate:1/s}", delay = "${delay:0s}", runTimeout = "${limit:1s}")
    public void run() {}
  }

  @ParameterizedTest
  @CsvSource({
    "rate, 10, is not a rate",
    "rate, 0.5/s, is not a rate",
    "rate, 0/s, would let no call start",
    "rate, 10/fortnight, unit that is not known",
    "rate, 10/0s, a time of zero",
    "delay, -1s, is negative",
    "limit, 0s, would fail every call"
  })
  void badValueIsReported(String key, String value, String cause) {
    assertThat(app.setRaw(key, value).failToStart(Configured.class))
        .contains("CDIASYNC-108", cause);
  }

  @Test
  void badOverrideIsReported() {
    app.set("method." + Configured.class.getName() + ".run.when-busy", "drop");

    assertThat(app.failToStart(Configured.class))
        .contains("CDIASYNC-109", "queue, replace or skip");
  }

  @Async.Retry(maxAttempts = 2, delay = "0s")
  @Retention(RetentionPolicy.RUNTIME)
  @interface Persistent {}

  static class Composed {
    @Persistent
    public CompletableFuture<String> run() {
      return Work.here();
    }
  }

  @Test
  void composedCompanionImpliesAsync() {
    assertThat(resultOf(app.start(Composed.class).get(Composed.class).run()))
        .startsWith("cdi-async-default");
  }
}
