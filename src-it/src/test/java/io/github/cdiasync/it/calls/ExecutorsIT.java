package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.await;
import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.GLASSFISH;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_SERVER;
import static io.github.cdiasync.it.harness.Platform.WILDFLY;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The executors that the same beans find on every platform. */
@InContainer
class ExecutorsIT {
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Archiving {}

  @ApplicationScoped
  static class Calls {
    @Async
    CompletableFuture<String> byDefault() {
      return Threads.currentAsFuture();
    }

    @Async("mail")
    CompletableFuture<String> meet(CountDownLatch all) {
      all.countDown();
      await(all);
      return Threads.currentAsFuture();
    }

    @Async("defined")
    CompletableFuture<Thread> byDefinitionsShortName() {
      return completedFuture(Thread.currentThread());
    }

    @Async("java:app/concurrent/defined")
    CompletableFuture<Thread> byDefinitionsFullName() {
      return completedFuture(Thread.currentThread());
    }

    @Async("single")
    CompletableFuture<String> bySettings() {
      return Threads.currentAsFuture();
    }

    @jakarta.enterprise.concurrent.Asynchronous
    public CompletableFuture<String> byConcurrencysAnnotation() {
      return Threads.currentAsFuture();
    }
  }

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "java:app/concurrent/archive", qualifiers = Archiving.class)
  @SkipOn(
      value = {WILDFLY, GLASSFISH, PAYARA_MICRO_6, PAYARA_SERVER},
      because = "Jakarta EE 10 ignores qualifiers")
  static class Archivist {
    @Async
    @Archiving
    CompletableFuture<String> archive() {
      return Threads.currentAsFuture();
    }
  }

  @Inject Calls calls;
  @Inject Witness witness;
  @Inject BeanManager beans;

  @Inject
  @Named("single")
  Executor single;

  @Test
  void defaultIsThePlatformsOwn() throws Exception {
    assertThat(result(calls.byDefault())).startsWith(Threads.ofDefault());
  }

  @Test
  void shortNameFindsTheExecutorAsServerConfigSizedIt() throws Exception {
    var all = new CountDownLatch(4);
    List<CompletableFuture<String>> futures =
        Stream.generate(() -> calls.meet(all)).limit(40).toList();

    Set<String> threads = new HashSet<>();
    for (Future<String> future : futures) {
      threads.add(result(future));
    }
    assertThat(threads).hasSize(4).allMatch(name -> name.startsWith(Threads.of("mail")));
  }

  @Test
  void definitionIsFoundByEitherName() throws Exception {
    assertThat(result(calls.byDefinitionsFullName()).getName()).contains("defined");
    assertThat(result(calls.byDefinitionsShortName()).getName()).contains("defined");
  }

  @Test
  @SkipOn(
      value = {WILDFLY, GLASSFISH, PAYARA_MICRO_6, PAYARA_SERVER},
      because = "Jakarta EE 10 ignores qualifiers")
  void definitionIsFoundByItsQualifier() throws Exception {
    assertThat(result(beans.createInstance().select(Archivist.class).get().archive()))
        .contains("archive");
  }

  @Test
  void poolFromSettingsServesCallsAndInjectionAlike() throws Exception {
    assertThat(result(calls.bySettings())).startsWith("cdi-async-single-");
    assertThat(result(CompletableFuture.supplyAsync(Threads::current, single)))
        .startsWith("cdi-async-single-");
  }

  @Test
  void concurrencysAnnotationIsLeftToAServer() throws Exception {
    assertThat(result(calls.byConcurrencysAnnotation())).isNotEqualTo(Threads.current());
    assertThat(witness.hops(Calls.class, "byConcurrencysAnnotation"))
        .isEqualTo(!Platform.current().has(SERVER) ? 1 : 0);
  }
}
