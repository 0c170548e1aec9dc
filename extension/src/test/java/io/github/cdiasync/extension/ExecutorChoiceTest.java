package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Lane;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Priority;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTask;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which executor a method gets. */
class ExecutorChoiceTest {
  @RegisterExtension final App app = new App();

  static class Choices {
    @Async("reports")
    Future<String> byName() {
      return here();
    }

    @Async(qualifier = Mail.class)
    Future<String> byQualifierType() {
      return here();
    }

    @Async
    @Mail
    Future<String> byQualifier() {
      return here();
    }

    @Async
    @Lane("fast")
    Future<String> byMember() {
      return here();
    }

    @Async
    @Named("audit")
    Future<String> byNamed() {
      return here();
    }

    @Async(value = "crawl", qualifier = Lane.class)
    Future<String> byBoth() {
      return here();
    }

    @Async("${pool:reports}")
    Future<String> byPlaceholder() {
      return here();
    }

    @Async("${absent:${pool:audit}}")
    Future<String> byNestedPlaceholder() {
      return here();
    }

    @Async
    Future<String> byDefault() {
      return here();
    }
  }

  private Choices start(Class<?>... more) {
    app.customise(weld -> weld.addBeanClasses(more));
    return app.start(Choices.class, Threads.Beans.class).get(Choices.class);
  }

  @Test
  void eachWayOfChoosingFindsItsExecutor() {
    Choices bean = start();

    assertThat(
            Stream.of(
                    bean.byName(),
                    bean.byQualifierType(),
                    bean.byQualifier(),
                    bean.byMember(),
                    bean.byNamed(),
                    bean.byBoth(),
                    bean.byPlaceholder(),
                    bean.byNestedPlaceholder(),
                    bean.byDefault())
                .map(Waiting::resultOf))
        .containsExactly(
            "reports",
            "mail",
            "mail",
            "fast",
            "audit",
            "slow",
            "reports",
            "audit",
            "cdi-async-default-1");
  }

  @Test
  void placeholderCanNameAPoolFromTheSettings() {
    app.setRaw("pool", "bulk ").set("executor.bulk.max-threads", "1");

    assertThat(resultOf(start().byPlaceholder())).isEqualTo("cdi-async-bulk-1");
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void settingOverridesAMethodsExecutor() {
    app.set("method." + Choices.class.getName() + ".byQualifier.executor", "audit");
    app.set("method." + Choices.class.getCanonicalName() + ".byName.executor", "");
    Choices bean = start();

    assertThat(resultOf(bean.byQualifier())).isEqualTo("audit");
    assertThat(resultOf(bean.byName())).startsWith("cdi-async-default-");
    assertThat(app.logs.warnings()).isEmpty();
  }

  static class SpringDefault {
    @Produces @Named Executor taskExecutor = Threads.named("taskExecutor");
  }

  static class ManagedDefault {
    @Produces ManagedExecutorService managed = managed("managed");
  }

  static class SecondManagedDefault {
    @Produces ManagedExecutorService managed = managed("second");
  }

  static class NamedManaged {
    @Produces @Named ManagedExecutorService other = managed("other");
  }

  static class PlainUnnamed {
    @Produces Executor plain = Threads.named("plain");
  }

  private static ManagedExecutorService managed(String threadName) {
    return managed(Threads.named(threadName));
  }

  private static ManagedExecutorService managed(Executor executor) {
    return (ManagedExecutorService)
        Proxy.newProxyInstance(
            ExecutorChoiceTest.class.getClassLoader(),
            new Class<?>[] {ManagedExecutorService.class},
            (proxy, method, arguments) -> method.invoke(executor, arguments));
  }

  @Test
  void defaultExecutorSettingComesFirst() {
    app.set("default-executor", "audit");

    assertThat(resultOf(start(SpringDefault.class, ManagedDefault.class).byDefault()))
        .isEqualTo("audit");
  }

  @Test
  void thenTheBeanNamedTaskExecutor() {
    assertThat(resultOf(start(SpringDefault.class, ManagedDefault.class).byDefault()))
        .isEqualTo("taskExecutor");
  }

  @Test
  void thenTheOneUnnamedManagedExecutor() {
    assertThat(resultOf(start(ManagedDefault.class, NamedManaged.class).byDefault()))
        .isEqualTo("managed");
  }

  @Test
  void otherExecutorsNeverBecomeTheDefault() {
    assertThat(resultOf(start(NamedManaged.class, PlainUnnamed.class).byDefault()))
        .startsWith("cdi-async-default-");
  }

  @Test
  void twoCandidatesForTheDefaultAreAnError() {
    assertThat(app.failToStart(Work.class, ManagedDefault.class, SecondManagedDefault.class))
        .contains("CDIASYNC-105", "Work.run(Runnable)", "$ManagedDefault", "$SecondManagedDefault");
  }

  @Test
  void mistypedDefaultNamesTheSetting() {
    assertThat(app.set("default-executor", "adit").failToStart(Work.class, Threads.Beans.class))
        .contains("CDIASYNC-104", "'cdi-async.default-executor=adit'", "the nearest is 'audit'");
  }

  @Alternative
  @Priority(1)
  static class Replacement {
    @Produces @Mail Executor mail = Threads.named("replacement");
  }

  @Test
  void alternativeReplacesAnExecutor() {
    assertThat(resultOf(start(Replacement.class).byQualifier())).isEqualTo("replacement");
  }

  public static class Contributor implements Extension {
    void add(@Observes AfterBeanDiscovery event) {
      event
          .addBean()
          .types(Executor.class)
          .name("taskExecutor")
          .createWith(c -> Threads.named("synthetic"));
    }
  }

  @Test
  void executorAddedByAnotherExtensionIsFound() {
    app.customise(weld -> weld.addExtension(new Contributor()));

    assertThat(resultOf(start().byDefault())).isEqualTo("synthetic");
  }

  @Singleton
  static class Owner {
    final List<String> life = new CopyOnWriteArrayList<>();
    boolean broken;

    @Produces
    @Named
    ExecutorService taskExecutor() {
      if (broken) {
        throw new IllegalStateException("not yet");
      }
      life.add("created");
      return Executors.newSingleThreadExecutor();
    }

    void dispose(@Disposes @Named("taskExecutor") ExecutorService executor) {
      life.add(executor.isShutdown() ? "shut down by someone else" : "disposed");
      executor.shutdown();
    }
  }

  @Test
  void executorBeanIsCreatedOnceAtFirstUseAndLeftToItsDisposer() {
    Owner owner = app.start(Work.class, Owner.class).get(Owner.class);
    assertThat(owner.life).isEmpty();

    resultOf(app.get(Work.class).supply(() -> 1));
    resultOf(app.get(Work.class).future(Work::here));
    app.close();
    assertThat(owner.life).containsExactly("created", "disposed");
  }

  @Test
  void executorThatCannotBeCreatedRefusesTheCallAndIsTriedAgain() {
    Owner owner = app.start(Work.class, Owner.class).get(Owner.class);
    owner.broken = true;

    assertThatThrownBy(() -> app.get(Work.class).run(() -> {}))
        .isInstanceOf(RejectedExecutionException.class)
        .hasMessageContainingAll("Work.run(Runnable)", "'taskExecutor'", "not yet");
    owner.broken = false;
    assertThat(resultOf(app.get(Work.class).supply(() -> 1))).isOne();
  }

  static class Aborting {
    @Produces
    ManagedExecutorService managed =
        managed(
            task ->
                ((ManagedTask) task)
                    .getManagedTaskListener()
                    .taskAborted(null, null, task, new CancellationException()));
  }

  @Test
  void callThatAManagedExecutorAbortsEndsAsDropped() {
    app.start(Work.class, Aborting.class);

    assertThat(failureOf(app.get(Work.class).supply(() -> 1)))
        .isInstanceOfSatisfying(
            AsyncAbortedException.class,
            e -> assertThat(e.reason()).isEqualTo(AsyncAbortedException.Reason.DROPPED))
        .hasMessageContaining("Work.supply(Supplier)")
        .hasCauseInstanceOf(CancellationException.class);
  }

  @Test
  void mistypedDefaultIsFoundThoughNoMethodUsesIt() {
    assertThat(app.set("default-executor", "nope").failToStart())
        .contains("CDIASYNC-104 the default executor", "'nope'");
  }
}
