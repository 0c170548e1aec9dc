package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.lang.reflect.Proxy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class InjectionTest extends WithProviders {

  @Dependent
  static class User {
    @Inject ManagedExecutorService managed;
    @Inject Executor plain;
    @Inject ContextService contexts;
  }

  @Dependent
  static class Mailer {
    @Inject
    @Named("mail")
    ManagedExecutorService mail;
  }

  @Dependent
  static class OwnExecutor {
    static final Executor INLINE = Runnable::run;

    @Produces
    @Named("inline")
    Executor inline() {
      return INLINE;
    }
  }

  @Dependent
  static class OwnManaged {
    @Produces
    ManagedExecutorService managed(@Named("mail") ManagedExecutorService mail) {
      return mail;
    }

    @Produces
    ContextService contexts(@Named("mail") ManagedExecutorService mail) {
      return mail.getContextService();
    }
  }

  public static class OtherExtension implements Extension {
    static final ManagedExecutorService THEIRS =
        (ManagedExecutorService)
            Proxy.newProxyInstance(
                OtherExtension.class.getClassLoader(),
                new Class<?>[] {ManagedExecutorService.class},
                (proxy, method, arguments) -> null);

    void add(@Observes AfterBeanDiscovery discovery) {
      discovery
          .addBean()
          .types(ManagedExecutorService.class, Object.class)
          .createWith(creation -> THEIRS);
    }
  }

  @Test
  void theBuiltInPoolIsUnqualifiedAndTheOthersAreNamed() {
    app.set("executor.mail.max-threads", "1").start(User.class, Mailer.class, Work.class);
    User user = app.get(User.class);

    assertThat(user.managed).isSameAs(named("default")).isSameAs(user.plain);
    assertThat(resultOf(user.managed.submit(Work::thread))).startsWith("cdi-async-default-");
    CompletableFuture<String> stage =
        user.contexts
            .withContextCapture(CompletableFuture.completedFuture(1))
            .thenApplyAsync(n -> Work.thread());
    assertThat(resultOf(stage)).startsWith("cdi-async-default-");
    assertThat(resultOf(app.get(Mailer.class).mail.submit(Work::thread)))
        .isEqualTo("cdi-async-mail-1");
    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void anExecutorOfTheApplicationsKeepsItsInjectionPoints() {
    app.start(User.class, OwnExecutor.class);

    assertThat(app.get(User.class).plain).isSameAs(OwnExecutor.INLINE);
    assertThat(app.get(User.class).managed).isSameAs(named("default"));
  }

  @Test
  void soDoesAManagedOneAndItBecomesTheDefault() {
    app.set("executor.mail.max-threads", "1").start(User.class, OwnManaged.class, Work.class);
    User user = app.get(User.class);

    assertThat(user.managed).isSameAs(named("mail")).isSameAs(user.plain);
    assertThat(user.contexts).isSameAs(named("mail").getContextService());
    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).isEqualTo("cdi-async-mail-1");
  }

  @Test
  void soDoesOneThatAnotherExtensionAdds() {
    app.customise(weld -> weld.addExtension(new OtherExtension())).start(User.class);

    assertThat(app.get(User.class).managed == OtherExtension.THEIRS).isTrue();
  }
}
