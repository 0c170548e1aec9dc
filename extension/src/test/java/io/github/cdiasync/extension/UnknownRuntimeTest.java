package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.container.weld.WeldContainer;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.support.App;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import javax.naming.Context;
import javax.naming.NameNotFoundException;
import javax.naming.spi.InitialContextFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the adapters do with a container, a server or a target that they do not know. */
class UnknownRuntimeTest {
  @RegisterExtension final App app = new App();

  @Test
  void anotherCdiImplementationDrawsAWarningAndGetsThePortableAdapter() {
    BeanManager welds = app.start().container().getBeanManager();
    Report report = new Report();
    Container.detect(welds, report);
    assertThat(report.has(Code.UNKNOWN_RUNTIME)).isFalse();

    Container other = Container.detect(forwardingTo(welds, Map.of()), report);

    assertThat(report.has(Code.UNKNOWN_RUNTIME)).isTrue();
    assertThat(other.isRequestActive()).isFalse();
    RequestContextController request = app.get(RequestContextController.class);
    request.activate();
    assertThat(other.isRequestActive()).isTrue();
    request.deactivate();
  }

  @Test
  void anotherServerDrawsAWarningAndIsNotTakenForWildFly() {
    Report report = new Report();
    System.setProperty(Context.INITIAL_CONTEXT_FACTORY, StandardNamesOnly.class.getName());
    try {
      Platform platform = Platform.detect(getClass().getClassLoader(), report);

      assertThat(platform.isStandalone()).isFalse();
      assertThat(platform.jndiNamesFor("mail")).containsExactly("concurrent/mail");
      assertThat(report.has(Code.UNKNOWN_RUNTIME)).isTrue();
    } finally {
      System.clearProperty(Context.INITIAL_CONTEXT_FACTORY);
    }
  }

  @Test
  void glassFishIsNotTakenForPayara() {
    Report report = new Report();
    System.setProperty(Context.INITIAL_CONTEXT_FACTORY, GlassFishNames.class.getName());
    try {
      Platform platform = Platform.detect(getClass().getClassLoader(), report);

      assertThat(platform.owns("org.glassfish.Worker")).isTrue();
      assertThat(platform.owns("fish.payara.Worker")).isFalse();
      assertThat(report.has(Code.UNKNOWN_RUNTIME)).isFalse();
    } finally {
      System.clearProperty(Context.INITIAL_CONTEXT_FACTORY);
    }
  }

  @Test
  void clientProxyOfAnotherShapeDrawsAWarning() throws NoSuchMethodException {
    BeanManager welds = app.start(Hidden.class).container().getBeanManager();
    BeanManager changed = forwardingTo(welds, Map.of("getReference", new Hidden()));

    new WeldContainer(changed)
        .keepAsynchronous(
            welds.resolve(welds.getBeans(Hidden.class)),
            List.of(Hidden.class.getDeclaredMethod("send")));

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("[send]", "may run synchronously", "Make these methods");
  }

  @Test
  void targetThatDiscoveryDidNotShowDrawsOneWarning() {
    app.customise(weld -> weld.addExtension(new BindsInCode())).start(BoundInCode.class);

    Thread first = app.get(BoundInCode.class).thread().join();
    app.get(BoundInCode.class).thread().join();

    assertThat(first).isSameAs(Thread.currentThread());
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-217", "BoundInCode.thread()", "Annotate the method itself");
  }

  static BeanManager forwardingTo(BeanManager real, Map<String, Object> answers) {
    return (BeanManager)
        Proxy.newProxyInstance(
            BeanManager.class.getClassLoader(),
            new Class<?>[] {BeanManager.class},
            (self, method, arguments) -> {
              try {
                Object answer = answers.get(method.getName());
                return answer == null ? method.invoke(real, arguments) : answer;
              } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
              }
            });
  }

  public static class StandardNamesOnly implements InitialContextFactory {
    String executor() {
      return "java:comp/DefaultManagedExecutorService";
    }

    @Override
    public Context getInitialContext(Hashtable<?, ?> environment) {
      return (Context)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Context.class},
              (self, method, arguments) -> {
                if (arguments[0].equals(executor())) {
                  return (Executor) Runnable::run;
                }
                throw new NameNotFoundException();
              });
    }
  }

  public static class GlassFishNames extends StandardNamesOnly {
    @Override
    String executor() {
      return "concurrent/__defaultManagedExecutorService";
    }
  }

  @ApplicationScoped
  static class Hidden {
    @Async
    void send() {}
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Background {}

  public static class BindsInCode implements Extension {
    void bind(@Observes BeforeBeanDiscovery discovery) {
      discovery.addInterceptorBinding(
          Background.class, AsyncQualified.Literal.of("", Annotation.class));
    }
  }

  @ApplicationScoped
  static class BoundInCode {
    @Background
    public CompletableFuture<Thread> thread() {
      return completedFuture(Thread.currentThread());
    }
  }
}
