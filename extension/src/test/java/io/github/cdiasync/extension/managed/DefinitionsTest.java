package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.ALL_REMAINING;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.APPLICATION;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.TRANSACTION;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DefinitionsTest extends WithProviders {

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "java:app/concurrent/mail", maxAsync = 1)
  @ManagedExecutorDefinition(name = "java:module/clean", context = "java:app/noTenant")
  @ManagedExecutorDefinition(name = "java:module/bare", context = "java:app/untouched")
  @ContextServiceDefinition(name = "java:app/noTenant", propagated = APPLICATION)
  @ContextServiceDefinition(
      name = "java:app/untouched",
      propagated = {},
      unchanged = ALL_REMAINING)
  @ContextServiceDefinition(name = "java:app/noApplication", cleared = APPLICATION)
  static class Jobs {
    private static CompletableFuture<String> here() {
      return CompletableFuture.completedFuture(Tenant.get() + " on " + Work.thread());
    }

    @Async("mail")
    CompletableFuture<String> byShortName(Gate gate) {
      gate.pass();
      return here();
    }

    @Async("java:app/concurrent/mail")
    CompletableFuture<String> byJndiName() {
      return here();
    }

    @Async("java:module/clean")
    CompletableFuture<String> cleared() {
      return here();
    }

    @Async("java:module/bare")
    CompletableFuture<String> unchanged() {
      return here();
    }
  }

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "mail")
  @ManagedExecutorDefinition(name = "java:app/none", maxAsync = 0)
  @ManagedExecutorDefinition(name = "java:app/lost", context = "java:app/noTennant")
  @ManagedExecutorDefinition(name = "java:app/concurrent/mail", maxAsync = 2)
  @ContextServiceDefinition(name = "java:app/both", unchanged = TRANSACTION)
  @ContextServiceDefinition(name = "java:app/typo", cleared = "Tennant")
  @ContextServiceDefinition(
      name = "java:app/shared",
      propagated = TRANSACTION,
      cleared = {})
  static class Mistakes {
    @Async("mial")
    void send() {}
  }

  @Test
  void bothNamesLeadToOnePoolOfMaxAsyncThreads() {
    app.start(Jobs.class);
    Gate gate = app.gate();
    Tenant.set("acme");

    CompletableFuture<String> first = app.get(Jobs.class).byShortName(gate);
    gate.awaitArrivals(1);
    CompletableFuture<String> second = app.get(Jobs.class).byJndiName();
    gate.open();

    assertThat(resultOf(first)).isEqualTo("acme on cdi-async-mail-1");
    assertThat(resultOf(second)).isEqualTo("acme on cdi-async-mail-1");
  }

  @ApplicationScoped
  @ManagedExecutorDefinition(name = "java:app/concurrent/default", context = "java:app/noTenant")
  static class Namesakes {
    @Async("default")
    CompletableFuture<String> defined() {
      return Jobs.here();
    }

    @Async
    CompletableFuture<String> builtIn() {
      return Jobs.here();
    }
  }

  @Test
  void aDefinitionNamedDefaultIsNotTheBuiltInPool() {
    app.start(Jobs.class, Namesakes.class);
    Tenant.set("acme");

    assertThat(resultOf(app.get(Namesakes.class).defined())).startsWith("cleared on");
    assertThat(resultOf(app.get(Namesakes.class).builtIn())).startsWith("acme on");
  }

  @ApplicationScoped
  static class ByResource {
    @Resource ManagedExecutorService pool;
  }

  @Test
  void aResourceFieldCountsAsAUseOfTheDefaultPool() {
    app.set("executor.default.max-threads", "2").start(ByResource.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void theContextServiceDecidesWhatIsCarried() {
    app.start(Jobs.class);
    Tenant.set("acme");

    assertThat(resultOf(app.get(Jobs.class).cleared())).isEqualTo("cleared on cdi-async-clean-1");
    assertThat(resultOf(app.get(Jobs.class).unchanged())).isEqualTo("nobody on cdi-async-bare-1");
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Mail {}

  @ApplicationScoped
  static class Resources {
    @Produces
    @Mail
    @Resource(lookup = "java:app/concurrent/mail")
    ManagedExecutorService mail;
  }

  @Dependent
  static class User {
    @Resource private ManagedExecutorService builtIn;

    @Resource(lookup = "java:module/clean")
    Executor clean;

    @Resource(lookup = "java:app/noTenant")
    ContextService noTenant;

    @Resource(lookup = "java:app/untouched")
    ContextService untouched;

    @Resource(lookup = "java:app/noApplication")
    ContextService noApplication;

    @Resource(lookup = "java:app/notOurs")
    ManagedExecutorService notOurs;

    @Async
    @Mail
    CompletableFuture<String> send() {
      return Jobs.here();
    }
  }

  @Test
  void resourceFieldsAreFilledAsOnAServer() {
    app.start(Jobs.class, Resources.class, User.class);
    User user = app.get(User.class);
    Tenant.set("acme");

    assertThat(resultOf(user.send())).isEqualTo("acme on cdi-async-mail-1");
    assertThat(user.builtIn).isSameAs(named("default"));
    assertThat(resultOf(CompletableFuture.supplyAsync(Tenant::get, user.clean)))
        .isEqualTo("cleared");
    assertThat(user.notOurs).isNull();
  }

  @Test
  void aContextServiceClearsOrLeavesTheClassLoaderAndTheRest() {
    app.start(Jobs.class, Resources.class, User.class);
    User user = app.get(User.class);
    Supplier<List<Object>> look =
        () -> List.of(Tenant.get(), Thread.currentThread().getContextClassLoader());
    Tenant.set("maker");
    Supplier<List<Object>> noTenant = user.noTenant.contextualSupplier(look);
    Supplier<List<Object>> untouched = user.untouched.contextualSupplier(look);
    Supplier<List<Object>> noApplication = user.noApplication.contextualSupplier(look);
    ClassLoader other = new ClassLoader(loader) {};
    Thread.currentThread().setContextClassLoader(other);
    Tenant.set("user");

    assertThat(noTenant.get()).containsExactly("cleared", loader);
    assertThat(noApplication.get()).containsExactly("maker", ClassLoader.getSystemClassLoader());
    assertThat(untouched.get()).containsExactly("user", other);
  }

  @Test
  void oneReportListsEveryMistake() {
    assertThat(app.failToStart(Jobs.class, Mistakes.class))
        .contains(
            "8 errors",
            "CDIASYNC-116",
            "@ManagedExecutorDefinition 'mail' on " + Mistakes.class.getName(),
            "not a JNDI name",
            "its maxAsync is 0",
            "the nearest is 'java:app/noTenant'",
            "has another definition of that name",
            "'Transaction' is both cleared and unchanged",
            "the nearest is 'Tenant'",
            "a transaction cannot be propagated",
            "the nearest is 'mail'");
  }
}
