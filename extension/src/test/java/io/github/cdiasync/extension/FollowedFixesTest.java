package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.UnproxyableResolutionException;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.Transactional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.scheduling.annotation.AsyncConfigurer;

/** Follows the fixes that messages give, and shows why some obvious ones are not given. */
class FollowedFixesTest {
  @RegisterExtension final App app = new App();

  @BeforeEach
  void failOnAnyWarning() {
    app.set("strict", "all");
  }

  @Async
  static class FinalInDependent {
    final void check() {}
  }

  @Async
  @ApplicationScoped
  static class FinalInScoped {
    final void check() {}
  }

  @Async
  static class Excluded {
    @Async.Exclude
    final void check() {}

    Future<String> send() {
      return here();
    }
  }

  @ApplicationScoped
  static class ExcludedInScoped extends Excluded {}

  @Test
  void excludingAFinalMethodIsAdvisedOnlyWhereItWorks() {
    assertThat(app.failToStart(FinalInDependent.class)).contains("@Async.Exclude");
    assertThat(app.failToStart(FinalInScoped.class)).doesNotContain("@Async.Exclude");

    app.start(ExcludedInScoped.class);
    assertThatThrownBy(() -> app.get(ExcludedInScoped.class))
        .isInstanceOf(UnproxyableResolutionException.class);
  }

  @Test
  void excludedFinalMethodOfADependentBeanDeploys() {
    assertThat(resultOf(app.start(Excluded.class).get(Excluded.class).send()))
        .startsWith("cdi-async-");
  }

  static class WatchesRequests {
    @Async
    void on(@Observes @Initialized(RequestScoped.class) Object event) {}
  }

  @Singleton
  static class CallsOnEachRequest {
    final AtomicInteger rounds = new AtomicInteger();
    @Inject Work work;

    void on(@Observes @Initialized(RequestScoped.class) Object event) {
      if (rounds.incrementAndGet() < 10) {
        work.run(() -> {});
      }
    }
  }

  @Test
  void observerOfRequestsIsNotToldToMakeACallThatWouldNotifyItAgain() {
    app.start(CallsOnEachRequest.class, Work.class).get(Work.class).run(() -> {});
    app.awaitIdle();
    assertThat(app.get(CallsOnEachRequest.class).rounds).hasValueGreaterThanOrEqualTo(10);
    app.close();

    assertThat(app.failToStart(WatchesRequests.class))
        .contains("Fix: Keep the observer synchronous")
        .doesNotContain("of another bean");
  }

  static class CleansUp {
    @Async
    @PreDestroy
    void stop() {}
  }

  @ApplicationScoped
  static class CallsAtTheEnd {
    private final CompletableFuture<RuntimeException> refusal = new CompletableFuture<>();
    @Inject Excluded other;

    CompletableFuture<RuntimeException> refusal() {
      return refusal;
    }

    @PreDestroy
    void stop() {
      try {
        other.send();
      } catch (RuntimeException refused) {
        refusal.complete(refused);
      }
    }
  }

  @Test
  void preDestroyIsToldThatCallsAreRefusedAtShutdown() {
    app.start(CallsAtTheEnd.class, Excluded.class);
    Future<RuntimeException> refusal = app.get(CallsAtTheEnd.class).refusal();
    app.close();
    assertThat(resultOf(refusal)).isInstanceOf(RejectedExecutionException.class);

    assertThat(app.failToStart(CleansUp.class)).contains("refused once the application stops");
  }

  static class Mailer {
    @Async("${pool:mail}")
    Future<String> send() {
      return here();
    }
  }

  static class First {
    @Produces
    @Named
    Executor mail() {
      return task -> new Thread(task, "first").start();
    }
  }

  static class TwoMatch {
    @Produces
    @Mail
    Executor one() {
      return Runnable::run;
    }

    @Produces
    @Mail
    Executor other() {
      return Runnable::run;
    }

    @Async
    @Mail
    void send() {}
  }

  @Alternative
  @Priority(1)
  static class Selected {
    @Produces
    @Named
    Executor mail() {
      return task -> new Thread(task, "selected").start();
    }
  }

  @Test
  void alternativeIsAdvisedWithThePriorityThatEnablesIt() {
    assertThat(app.failToStart(TwoMatch.class)).contains("@Alternative and @Priority");

    app.start(Mailer.class, First.class, Selected.class);
    assertThat(resultOf(app.get(Mailer.class).send())).isEqualTo("selected");
  }

  @Test
  void settingThatAnUnknownNameAdvisesMakesAPool() {
    assertThat(app.failToStart(Mailer.class)).contains("'cdi-async.executor.mail.max-threads'");

    app.set("executor.mail.max-threads", "1").start(Mailer.class);
    assertThat(resultOf(app.get(Mailer.class).send())).isEqualTo("cdi-async-mail-1");
  }

  @ManagedExecutorDefinition(name = "java:app/concurrent/mail")
  static class Defines {}

  @Test
  void definitionSuppliesAJndiName() {
    app.setRaw("pool", "java:app/concurrent/mail");
    assertThat(app.failToStart(Mailer.class)).contains("@ManagedExecutorDefinition");
    assertThat(resultOf(app.start(Mailer.class, Defines.class).get(Mailer.class).send()))
        .startsWith("cdi-async-mail-");
  }

  @Test
  void nameThatNoDefinitionMayHaveIsNotToldToGetOne() {
    assertThat(app.setRaw("pool", "java:jboss/ee/mail").failToStart(Mailer.class))
        .contains("Fix: Use a short name", "'cdi-async.executor.NAME.max-threads'")
        .doesNotContain("Declare it");
  }

  @Test
  void jndiSettingWithoutAServerIsNotToldToBecomeOne() {
    assertThat(app.set("executor.mail.jndi", "java:jboss/ee/mail").failToStart(Mailer.class))
        .contains("Fix: Use a short name", "only on servers");
  }

  static class Mandatory {
    @Asynchronous
    @Transactional(Transactional.TxType.MANDATORY)
    void send() {}
  }

  @Test
  void afterCommitIsAdvisedWithTheAnnotationThatHasIt() {
    assertThat(app.failToStart(Mandatory.class)).contains("@Async(afterCommit = true)");
  }

  static class Configurer implements AsyncConfigurer {}

  @Test
  void configurerIsToldToDropTheInterfaceThatDrawsTheWarning() {
    assertThat(app.failToStart(Configurer.class)).contains("stop implementing AsyncConfigurer");
  }
}
