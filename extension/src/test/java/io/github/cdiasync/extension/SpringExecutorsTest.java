package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.support.App;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskExecutor;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** Where Spring, given the same classes, picks or calls an executor in another way, we say so. */
class SpringExecutorsTest {
  @RegisterExtension final App app = new App();

  @EnableAsync
  static class Enabled {}

  static class Service {
    @Async
    public Future<String> send() {
      return here();
    }
  }

  private static String threadInSpring(Class<?> executors) {
    try (var spring =
        new AnnotationConfigApplicationContext(Enabled.class, Service.class, executors)) {
      return resultOf(spring.getBean(Service.class).send());
    }
  }

  private String threadHere(Class<?>... executors) {
    app.customise(weld -> weld.addBeanClasses(executors)).start(Service.class);
    return resultOf(app.get(Service.class).send());
  }

  static class Lone {
    @Bean
    @Produces
    @Named
    TaskExecutor mail() {
      return new SimpleAsyncTaskExecutor("mail-");
    }
  }

  @Test
  void loneTaskExecutorIsSpringsDefaultAndNotOurs() {
    assertThat(threadInSpring(Lone.class)).startsWith("mail-");
    assertThat(threadHere(Lone.class)).startsWith("cdi-async-default-");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains(
            "CDIASYNC-221 " + Lone.class.getName(),
            "cdi-async.default-executor to 'mail'",
            "or to 'default'");
  }

  @Test
  void settingMakesItTheDefault() {
    app.set("strict", "all").set("default-executor", "mail");
    assertThat(threadHere(Lone.class)).startsWith("mail-");
  }

  @Test
  void settingKeepsTheDefaultAndEndsTheWarning() {
    app.set("strict", "all").set("default-executor", "default");
    assertThat(threadHere(Lone.class)).startsWith("cdi-async-default-");
  }

  static class Second {
    @Produces
    TaskExecutor unnamed() {
      return new SimpleAsyncTaskExecutor();
    }
  }

  @Test
  void twoTaskExecutorsAreNobodysDefault() {
    app.set("strict", "all");
    assertThat(threadHere(Lone.class, Second.class)).startsWith("cdi-async-default-");
  }

  @Test
  void loneTaskExecutorWithNoNameIsToldToGetOne() {
    assertThat(app.set("strict", "all").failToStart(Service.class, Second.class))
        .contains("CDIASYNC-221", "Fix: Give the bean a name with @Named");
  }

  @SuppressWarnings("serial")
  static class OverridesSubmit extends SimpleAsyncTaskExecutor {
    @Override
    public <T> Future<T> submit(Callable<T> task) {
      return super.submit(
          () -> {
            Thread.currentThread().setName("wrapped");
            return task.call();
          });
    }
  }

  static class HidesItsClass {
    @Bean
    @Produces
    @Named
    Executor taskExecutor() {
      return new OverridesSubmit();
    }
  }

  @Named("taskExecutor")
  @SuppressWarnings("serial")
  static class ShowsItsClass extends OverridesSubmit {}

  @Test
  void overrideOfSubmitIsReportedOnceAtDeployment() {
    threadHere(ShowsItsClass.class);
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-221 " + OverridesSubmit.class.getName(), "Fix: Override execute");
    app.close();
    assertThat(app.set("strict", "all").failToStart(Service.class)).contains("CDIASYNC-221");
  }

  @Test
  void overrideThatTheBeansTypeHidesIsReportedAtTheFirstCall() {
    assertThat(threadInSpring(HidesItsClass.class)).isEqualTo("wrapped");
    assertThat(threadHere(HidesItsClass.class)).isNotEqualTo("wrapped");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-221 " + OverridesSubmit.class.getName());
  }

  @Test
  void thatWarningCanBeSuppressed() {
    app.set("suppress", "CDIASYNC-221:" + OverridesSubmit.class.getName());
    threadHere(HidesItsClass.class);
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Named("taskExecutor")
  @SuppressWarnings("serial")
  static class OverridesExecute extends OverridesSubmit {
    @Override
    public void execute(Runnable task) {
      super.execute(
          () -> {
            Thread.currentThread().setName("wrapped");
            task.run();
          });
    }
  }

  @Test
  void overrideOfExecuteRuns() {
    assertThat(threadHere(OverridesExecute.class)).isEqualTo("wrapped");
    assertThat(app.logs.warnings()).isEmpty();
  }

  static class Expression {
    @Async("#{systemProperties['pool']}")
    void send() {}
  }

  static class Placeholder {
    @Async("${pool}")
    Future<String> send() {
      return here();
    }
  }

  @Test
  void expressionIsToldToBecomeAPlaceholder() {
    assertThat(app.failToStart(Expression.class))
        .contains("CDIASYNC-104", "is a Spring expression", "${key}")
        .doesNotContain("max-threads");

    app.setRaw("pool", "mail").start(Placeholder.class, Lone.class);
    assertThat(resultOf(app.get(Placeholder.class).send())).startsWith("mail-");
  }

  static class SpringQualified {
    @Produces
    @Qualifier("mail")
    Executor executor() {
      return new SimpleAsyncTaskExecutor();
    }
  }

  @Test
  void springsQualifierIsToldToBecomeNamed() {
    assertThat(app.setRaw("pool", "mail").failToStart(Placeholder.class, SpringQualified.class))
        .contains(
            "CDIASYNC-104",
            SpringQualified.class.getName() + " has that name in Spring's @Qualifier",
            "Fix: Replace that annotation with @jakarta.inject.Named")
        .doesNotContain("the nearest is");
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Bulk {}

  static class UsesBulk {
    @io.github.cdiasync.Async(qualifier = Bulk.class)
    void send() {}
  }

  @Test
  void qualifierTypeOfSpringsIsToldWhichAnnotationItLacks() {
    assertThat(app.failToStart(UsesBulk.class))
        .contains("CDIASYNC-106", "@jakarta.inject.Qualifier");
  }
}
