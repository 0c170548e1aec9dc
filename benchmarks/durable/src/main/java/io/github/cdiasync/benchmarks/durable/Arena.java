package io.github.cdiasync.benchmarks.durable;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.activemq.artemis.api.core.QueueConfiguration;
import org.apache.activemq.artemis.api.core.RoutingType;
import org.apache.activemq.artemis.core.config.Configuration;
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl;
import org.apache.activemq.artemis.core.server.JournalType;
import org.apache.activemq.artemis.core.server.Queue;
import org.apache.activemq.artemis.core.server.embedded.EmbeddedActiveMQ;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One contender, and an Artemis broker in its JVM that it reaches over loopback TCP. */
@State(Scope.Benchmark)
@Fork(
    value = 2,
    jvmArgs = {"-Xms1g", "-Xmx1g"})
public abstract class Arena {
  static final String QUEUE = "CdiAsyncCalls";
  static final int CALLERS = 4;

  @Param public Contender contender;

  /** Whether the broker waits for the disk. If not, nothing hides what the library costs. */
  @Param("true")
  public boolean sync;

  private final List<Semaphore> started =
      Stream.generate(() -> new Semaphore(0)).limit(CALLERS).toList();
  private Path folder;
  private EmbeddedActiveMQ broker;
  private Queue queue;
  private ActiveMQConnectionFactory connections;
  private Contender.Running running;

  @Setup
  public void start() throws Exception {
    String address = "tcp://127.0.0.1:" + freePort();
    folder = Files.createTempDirectory(Path.of(""), "journal-");
    broker = new EmbeddedActiveMQ().setConfiguration(configuration(address, folder)).start();
    queue = broker.getActiveMQServer().locateQueue(QUEUE);
    connections = new ActiveMQConnectionFactory(address + "?consumerWindowSize=0");
    running = contender.start(connections, job -> started.get(job.caller()).release());

    // A contender that went round the broker, or its journal, would win.
    queue.pause();
    running.call(Job.of(0));
    await("a persistent message", () -> queue.getDurableMessageCount() == 1);
    queue.resume();
    awaitStarts(0, 1);
    awaitEmptyQueue();
    if (queue.getConsumerCount() > Contender.CONSUMERS) {
      throw new IllegalStateException(contender + " has too many consumers");
    }
  }

  private Configuration configuration(String address, Path instance) throws Exception {
    Configuration configuration =
        new ConfigurationImpl()
            .addAcceptorConfiguration("loopback", address)
            .setSecurityEnabled(false)
            .setJMXManagementEnabled(false)
            .setMaxDiskUsage(-1)
            .setJournalType(JournalType.NIO)
            // The default of 3.3 ms between writes would be all that is measured.
            .setJournalBufferTimeout_NIO(100_000)
            .setJournalSyncTransactional(sync)
            .setJournalSyncNonTransactional(sync)
            .addQueueConfiguration(
                QueueConfiguration.of(QUEUE).setRoutingType(RoutingType.ANYCAST));
    configuration.setBrokerInstance(instance.toFile());
    return configuration;
  }

  @TearDown
  public void stop() throws Exception {
    awaitEmptyQueue();
    running.stop();
    connections.close();
    broker.stop();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    if (started.stream().anyMatch(starts -> starts.availablePermits() > 0)) {
      throw new IllegalStateException(contender + " ran a call twice");
    }
  }

  /** Makes the calls, and waits until each has started. */
  final void call(int caller, int calls) throws Exception {
    Job job = Job.of(caller);
    for (int i = 0; i < calls; i++) {
      running.call(job);
    }
    awaitStarts(caller, calls);
  }

  private void awaitStarts(int caller, int calls) throws InterruptedException {
    if (!started.get(caller).tryAcquire(calls, 1, TimeUnit.MINUTES)) {
      throw new IllegalStateException(contender + " lost a call");
    }
  }

  /** Returns when every call has been acknowledged. */
  final void awaitEmptyQueue() {
    await("an empty queue", () -> queue.getMessageCount() == 0);
  }

  private static void await(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > TimeUnit.MINUTES.toNanos(1)) {
        throw new IllegalStateException("Waited a minute in vain for " + what);
      }
      LockSupport.parkNanos(100_000);
    }
  }

  private static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
