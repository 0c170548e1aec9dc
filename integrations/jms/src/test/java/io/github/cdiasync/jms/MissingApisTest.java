package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.jms.ConnectionFactory;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs whose class path lacks what the tests' has. */
class MissingApisTest {
  private static final String OPTIONAL =
      "jakarta.transaction|narayana|jboss-transaction|opentelemetry";

  private static Object runWithout(String jars, Class<? extends Callable<?>> program)
      throws Exception {
    List<URL> kept = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.isEmpty() && !entry.matches(".*(" + jars + ").*")) {
        kept.add(Path.of(entry).toUri().toURL());
      }
    }
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    // Left open: the broker's client has threads that outlive it.
    var loader =
        new URLClassLoader(kept.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
          @Override
          public Enumeration<URL> findResources(String name) throws IOException {
            return name.matches(".*(" + jars + ")")
                ? Collections.emptyEnumeration()
                : super.findResources(name);
          }
        };
    thread.setContextClassLoader(loader);
    try {
      return ((Callable<?>) loader.loadClass(program.getName()).getConstructor().newInstance())
          .call();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  @Test
  void callsNeedNeitherTransactionsNorTelemetry() throws Exception {
    assertThat(runWithout(OPTIONAL, WithBroker.class)).isEqualTo("ran");
  }

  @Test
  void withoutMessagingAndJsonOnlyDurableMethodsAreRefused() throws Exception {
    String missing = OPTIONAL + "|artemis|jakarta.jms|jakarta.json|yasson|parsson|slf4j|logback";

    assertThat(runWithout(missing, Bare.class).toString())
        .startsWith("started; ")
        .contains("2 errors", "CDIASYNC-121", "no Jakarta Messaging", "JSON-B cannot be used");
  }

  @ParameterizedTest
  @ValueSource(strings = {"DurableModuleProvider", "store.Store"})
  void withoutAServiceFileDurableMethodsAreRefusedAndNotRunInMemory(String service)
      throws Exception {
    assertThat(runWithout(service, Bare.class).toString())
        .contains("CDIASYNC-118", "META-INF/services");
  }

  @ApplicationScoped
  static class Job {
    private final CompletableFuture<String> ran = new CompletableFuture<>();

    @Async
    @Durable
    void work(String what) {
      ran.complete(what);
    }

    CompletableFuture<String> ran() {
      return ran;
    }
  }

  static class Plain {
    @Async
    void work() {}
  }

  public static class Bare implements Callable<String> {
    static WeldContainer start(Class<?>... beans) {
      return new Weld()
          .disableDiscovery()
          .skipShutdownHook()
          .addExtension(new AsyncExtension())
          .addBeanClasses(beans)
          .initialize();
    }

    @Override
    public String call() {
      start(Plain.class).close();
      try {
        start(Job.class).close();
        return "started twice";
      } catch (DeploymentException refused) {
        return "started; " + refused.getMessage();
      }
    }
  }

  public static class WithBroker implements Callable<String> {
    @Produces
    static ConnectionFactory connections() {
      return new ActiveMQConnectionFactory("vm://3?consumerWindowSize=0");
    }

    @Override
    public String call() throws Exception {
      Artemis broker = new Artemis("vm://3");
      try (broker;
          WeldContainer node = Bare.start(Job.class, WithBroker.class)) {
        Job job = node.select(Job.class).get();
        job.work("ran");
        return job.ran().get(Probe.GUARD_SECONDS, TimeUnit.SECONDS);
      }
    }
  }
}
