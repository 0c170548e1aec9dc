package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.jms.ConnectionFactory;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.regex.Pattern;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What is refused at deployment. */
class MistakesTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  @ApplicationScoped
  static class Wrong {
    @Async
    @Durable
    CompletableFuture<String> result() {
      return null;
    }

    @Durable
    void synchronous() {}

    @Async
    @Durable
    void stream(String name, InputStream content) {}

    @Async
    @Durable
    void overloaded(int number) {}

    @Async
    @Durable
    void overloaded(String text) {}

    @Async
    @Durable(name = "two words", maxAttempts = -1)
    void members() {}

    @Async("nowhere")
    void ordinary() {}
  }

  @SessionScoped
  static class OfASession implements Serializable {
    private static final long serialVersionUID = 1L;

    @Async
    @Durable
    void work() {}
  }

  @Test
  void oneReportListsThemAll() {
    cluster.factory = null;

    String report = cluster.set("jms.consumers", "-1").failToStart(Wrong.class, OfASession.class);

    assertThat(report)
        .contains("10 errors")
        .containsPattern("CDIASYNC-118 \\S+result\\(\\): .*returns CompletableFuture")
        .containsPattern("CDIASYNC-118 \\S+synchronous\\(\\): .*\\n.*Add @Async")
        .containsPattern("CDIASYNC-118 \\S+work\\(\\): .*@SessionScoped")
        .containsPattern("CDIASYNC-119 \\S+stream.*parameter 2 .*java.io.InputStream")
        .containsPattern("CDIASYNC-120 \\S+overloaded.*is also that of \\S+overloaded")
        .containsPattern("CDIASYNC-120 \\S+members.*'two words'")
        .containsPattern("CDIASYNC-108 \\S+members.*maxAttempts, -1")
        .containsPattern("CDIASYNC-109 .*cdi-async.jms.consumers")
        .containsPattern("CDIASYNC-104 \\S+ordinary")
        .containsPattern("CDIASYNC-121 .*no ConnectionFactory bean");
  }

  @ApplicationScoped
  static class Right {
    @Inject Probe probe;

    @Async
    @Durable
    void work() {
      probe.saw("ran");
    }
  }

  @RequestScoped
  static class OfARequest {
    @Async
    @Durable
    void work() {}
  }

  @Test
  void requestScopedBeanWithTheRequestContextOff() {
    assertThat(cluster.set("request-context", "false").failToStart(OfARequest.class))
        .containsPattern("CDIASYNC-118 \\S+work\\(\\): .*cdi-async.request-context");
  }

  @Test
  void brokerThatCannotBeReached() {
    cluster.factory = () -> new ActiveMQConnectionFactory("vm://99");

    assertThat(cluster.failToStart(Right.class)).contains("CDIASYNC-121", "cannot be reached");
  }

  @Test
  void queueThatDoesNotExist() {
    assertThat(cluster.set("jms.dead-letter-queue", "missing.dead").failToStart(Right.class))
        .contains("CDIASYNC-121", "queue 'missing.dead' cannot be used");
  }

  @Test
  void jndiNameThatIsNotBound() {
    assertThat(cluster.set("jms.connection-factory", "jms/Typo").failToStart(Right.class))
        .contains("CDIASYNC-121", "nothing is bound to 'jms/Typo'");
  }

  @Test
  void oneQueueForBoth() {
    assertThat(cluster.set("jms.dead-letter-queue", cluster.queue).failToStart(Right.class))
        .contains("CDIASYNC-109", "dead letters would run for ever");
  }

  static class Second {
    @Produces
    @Named
    ConnectionFactory second() {
      return new ActiveMQConnectionFactory("vm://0");
    }
  }

  @Test
  void twoFactoriesNeedTheSetting() {
    assertThat(cluster.failToStart(Right.class, Second.class))
        .contains("CDIASYNC-121", "several ConnectionFactory beans");

    cluster.factory = () -> new ActiveMQConnectionFactory("vm://99");
    cluster.set("jms.connection-factory", "second").run(Right.class, Second.class).work();

    assertThat(cluster.probe.next()).isEqualTo("ran");
  }

  @Test
  void applicationWithNoDurableMethodNeedsNoBroker() {
    cluster.factory = null;

    assertThat(cluster.set("strict", true).start(Second.class).isRunning()).isTrue();
  }

  @Test
  void prefetchingDrawsAWarningOnANodeThatConsumes() {
    cluster.factory = () -> new ActiveMQConnectionFactory("vm://0");

    cluster.sender(Right.class);
    assertThat(cluster.logged(Level.WARNING)).isEmpty();
    cluster.start(Right.class);

    assertThat(cluster.logged(Level.WARNING))
        .singleElement()
        .asString()
        .contains("consumerWindowSize=0");
  }

  @Test
  void productOfAnInterceptionFactoryIsRefusedAndNotRunInMemory() {
    var manager = cluster.start(Second.class).getBeanManager();
    var factory =
        manager.createInterceptionFactory(manager.createCreationalContext(null), Product.class);
    Product product = factory.createInterceptedInstance(new Product());

    assertThatIllegalStateException()
        .isThrownBy(product::work)
        .withMessageContaining("CDIASYNC-118");
  }

  public static class Product {
    @AsyncQualified
    @Durable
    public void work() {}
  }

  @Test
  void mistypedSettingDrawsAWarning() {
    cluster.set("jms.max-atempts", 3).start(Right.class);

    assertThat(cluster.logged(Level.WARNING).toString())
        .contains("CDIASYNC-207", "'cdi-async.jms.max-attempts'");
  }

  @Test
  void manualHasExactlyTheSettings() throws Exception {
    String source =
        Files.readString(
            Path.of("src/main/java/io/github/cdiasync/jms/internal/store/JmsSettings.java"));
    String manual = Files.readString(Path.of("../../docs/durable.md"));

    assertThat(
            Pattern.compile("\\n\\| `cdi-async\\.jms\\.(\\S+)` ")
                .matcher(manual)
                .results()
                .map(m -> m.group(1)))
        .isNotEmpty()
        .containsExactlyElementsOf(
            Pattern.compile("get\\(settings, \"(\\S+)\"")
                .matcher(source)
                .results()
                .map(m -> m.group(1))
                .toList());
  }
}
