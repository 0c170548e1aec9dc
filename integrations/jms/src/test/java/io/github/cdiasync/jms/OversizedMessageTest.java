package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Produces;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.jboss.weld.environment.se.Weld;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A stored message that a worker, in its own JVM, can receive and has no room to parse. */
class OversizedMessageTest {
  private static final String QUEUE = "CdiAsyncCalls";

  @ApplicationScoped
  static class Worker {
    @Produces
    @ApplicationScoped
    ConnectionFactory broker() {
      return new ActiveMQConnectionFactory(System.getProperty("broker") + "?consumerWindowSize=0");
    }

    @Async
    @Durable(name = "work", maxAttempts = 1)
    void work() {
      throw new IllegalStateException("it ran");
    }

    /** Works until its input is closed, and so never outlives the test. */
    public static void main(String[] arguments) throws IOException {
      new Weld()
          .disableDiscovery()
          .addExtension(new AsyncExtension())
          .addBeanClass(Worker.class)
          .initialize();
      System.in.readAllBytes();
      Runtime.getRuntime().halt(0);
    }
  }

  private static String call(String mdc) {
    return "{\"format\":1,\"id\":\"a\",\"method\":\"work\",\"arguments\":[],\"mdc\":{\"a\":"
        + mdc
        + "}}";
  }

  private static String loopbackUrl() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return "tcp://127.0.0.1:" + free.getLocalPort();
    }
  }

  @Test
  void becomesADeadLetterAndTheNextCallRuns(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("worker.log");
    try (Artemis broker = new Artemis(loopbackUrl());
        var connections = new ActiveMQConnectionFactory(broker.url);
        JMSContext context = connections.createContext()) {
      context
          .createProducer()
          .send(context.createQueue(QUEUE), call("[" + "[0],".repeat(2_700_000) + "0]"));
      context.createProducer().send(context.createQueue(QUEUE), call("0"));
      var deadLetters = context.createConsumer(context.createQueue("CdiAsyncDeadLetters"));
      Process worker =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx160m",
                  "-XX:TieredStopAtLevel=1",
                  "-Dbroker=" + broker.url,
                  "-Dcdi-async.jms.consumers=1",
                  "-cp",
                  System.getProperty("java.class.path"),
                  Worker.class.getName())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        for (String reason : new String[] {"heap allows", "it ran"}) {
          Message dead = deadLetters.receive(Probe.GUARD_SECONDS * 1000L);
          assertThat(dead).as("a dead letter").isNotNull();
          assertThat(dead.getStringProperty("cdiAsyncReason")).contains(reason);
        }
      } finally {
        worker.destroyForcibly().waitFor();
      }
    }
    assertThat(Files.readString(log)).doesNotContain("OutOfMemoryError");
  }
}
