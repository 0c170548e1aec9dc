package io.github.cdiasync.quarkus.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.fail;

import io.github.cdiasync.Async;
import io.quarkus.arc.deployment.GeneratedBeanBuildItem;
import io.quarkus.arc.deployment.GeneratedBeanGizmoAdaptor;
import io.quarkus.builder.BuildChainBuilder;
import io.quarkus.gizmo.ClassCreator;
import io.quarkus.gizmo.ClassOutput;
import io.quarkus.test.QuarkusUnitTest;
import jakarta.annotation.Priority;
import jakarta.annotation.Resource;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.InputStream;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class MistakesTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(jar -> jar.addClass(Trace.class))
          .addBuildChainCustomizer(MistakesTest::generateBeans)
          .overrideConfigKey("cdi-async.executor.mail.max-thread", "4")
          .overrideConfigKey("cdi-async.shutdown-timeout", "soon")
          .assertException(
              failure ->
                  assertThat(failure)
                      .hasStackTraceContaining("AsyncProcessor.check")
                      .hasMessageContainingAll(
                          "CDIASYNC-101",
                          "Wrong.count()",
                          "(MistakesTest.java:",
                          "there is no executor named 'mial'",
                          "the placeholder '${nowhere}' has no value",
                          "never fires",
                          "CDIASYNC-119",
                          "cdi-async.shutdown-timeout",
                          "cdi-async.executor.mail.max-thread",
                          "CDIASYNC-217",
                          "CDIASYNC-218",
                          "Utility.send()",
                          "Unscoped.report()",
                          "its schedule never runs",
                          "Wrong.misspelt: its @Resource looks up 'java:app/mial'",
                          "no ManagedThreadFactory has that name",
                          "generated.Client: it has asynchronous methods")
                      .hasMessageNotContaining("generated.Tolerant"));

  /** Generates beans, as the extension for REST clients does. */
  static void generateBeans(BuildChainBuilder chain) {
    chain
        .addBuildStep(
            context -> {
              ClassOutput output = new GeneratedBeanGizmoAdaptor(context::produce);
              try (ClassCreator client =
                      new ClassCreator(
                          output,
                          "generated.Client",
                          null,
                          Object.class.getName(),
                          Remote.class.getName());
                  ClassCreator tolerant =
                      new ClassCreator(
                          output, "generated.Tolerant", null, Object.class.getName())) {
                client.addAnnotation(Singleton.class);
                tolerant.addAnnotation(Singleton.class);
                tolerant.addAnnotation(AsyncOfAnotherKind.class);
              }
            })
        .produces(GeneratedBeanBuildItem.class)
        .build();
  }

  public interface Remote {
    @Async
    default void send() {}
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface AsyncOfAnotherKind {}

  static final class Utility {
    @Async
    static void send() {}
  }

  static class Unscoped {
    @Async.Schedule(cron = "@daily")
    void report() {}
  }

  interface Sender {
    void send();

    void sendAll();
  }

  @ApplicationScoped
  static class Wrong implements Sender {
    @Resource(lookup = "java:app/mial")
    ManagedExecutorService misspelt;

    @Resource(lookup = "java:comp/DefaultManagedExecutorService")
    ManagedThreadFactory ofAnotherKind;

    @Async
    int count() {
      return 0;
    }

    @Async("mial")
    @Override
    public void send() {}

    @Override
    public void sendAll() {}

    @Async(timeout = "${nowhere}")
    void slow() {}

    @Async.Schedule(cron = "0 0 30 2 *")
    void never() {}

    @Async.Durable
    void stored(InputStream content) {}

    @Async
    void hear(@Observes Object anything) {}
  }

  @Decorator
  @Priority(1)
  abstract static class Batching implements Sender {
    @Inject @Delegate Sender delegate;

    @Override
    public void sendAll() {
      delegate.send();
    }
  }

  @Test
  void buildFailsWithEveryMistake() {
    fail("The application was built");
  }
}
