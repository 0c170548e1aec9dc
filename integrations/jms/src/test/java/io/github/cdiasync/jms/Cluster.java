package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.internal.time.Deadline;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Singleton;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Real Weld containers on a real broker, with queues of the test's own. */
final class Cluster implements BeforeEachCallback, AfterEachCallback {
  final Probe probe = new Probe();
  final String queue = "calls" + UUID.randomUUID();
  final String deadLetters = "dead" + UUID.randomUUID();
  final List<LogRecord> log = new CopyOnWriteArrayList<>();
  Artemis broker;

  /** Null for no such bean. */
  Supplier<ConnectionFactory> factory = this::connections;

  private final BlockingQueue<LogRecord> unread = new LinkedBlockingQueue<>();
  private final Map<String, String> settings = new HashMap<>();
  private final List<Supplier<Extension>> extensions = new ArrayList<>();
  private final List<WeldContainer> nodes = new ArrayList<>();
  private final List<AutoCloseable> opened = new CopyOnWriteArrayList<>();
  private final Set<Thread> olderThreads = Thread.getAllStackTraces().keySet();
  private final Logger logger = Logger.getLogger("io.github.cdiasync");
  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord record) {
          log.add(record);
          unread.add(record);
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  /** Sets {@code cdi-async.KEY} for the nodes that start from now on. */
  Cluster set(String key, Object value) {
    settings.put("cdi-async." + key, value.toString());
    return this;
  }

  Cluster with(Supplier<Extension> extension) {
    extensions.add(extension);
    return this;
  }

  WeldContainer start(Class<?>... beans) {
    Weld weld =
        new Weld(UUID.randomUUID().toString())
            .disableDiscovery()
            .skipShutdownHook()
            .addExtension(new AsyncExtension())
            .addExtension(new Wiring(this))
            .addBeanClasses(beans);
    extensions.forEach(extension -> weld.addExtension(extension.get()));
    WeldContainer node = weld.initialize();
    nodes.add(node);
    return node;
  }

  /** Starts a node, and returns its first bean. */
  <T> T run(Class<T> bean, Class<?>... others) {
    List<Class<?>> all = new ArrayList<>(List.of(others));
    all.add(bean);
    return start(all.toArray(Class<?>[]::new)).select(bean).get();
  }

  /** The same on a node that only sends. */
  <T> T sender(Class<T> bean, Class<?>... others) {
    T sender = set("jms.consumers", 0).run(bean, others);
    settings.remove("cdi-async.jms.consumers");
    return sender;
  }

  String failToStart(Class<?>... beans) {
    Throwable thrown = catchThrowable(() -> start(beans));
    assertThat(thrown).as("the deployment's failure").hasMessageContaining("cdi-async found");
    return thrown.getMessage();
  }

  /** The store's threads that the test has started. Those of earlier tests may still be ending. */
  List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> !olderThreads.contains(thread))
        .map(Thread::getName)
        .filter(name -> name.startsWith("cdi-async-jms-"))
        .toList();
  }

  /** Stops every node, after which nothing more can happen. */
  void stop() {
    nodes.stream().filter(WeldContainer::isRunning).forEach(WeldContainer::close);
  }

  ActiveMQConnectionFactory connections() {
    var connections = new ActiveMQConnectionFactory(broker.url + "?consumerWindowSize=0");
    opened.add(connections);
    return connections;
  }

  void send(String text) {
    send(context -> context.createTextMessage(text));
  }

  void send(Function<JMSContext, Message> message) {
    try (var connections = connections();
        JMSContext context = connections.createContext()) {
      context.createProducer().send(context.createQueue(queue), message.apply(context));
    }
  }

  Message take(String from) {
    try (var connections = connections();
        JMSContext context = connections.createContext()) {
      Message message =
          context.createConsumer(context.createQueue(from)).receive(Probe.GUARD_SECONDS * 1000);
      assertThat(message).as("a message in " + from).isNotNull();
      return message;
    }
  }

  /** Counts delayed and unacknowledged messages too. The broker's figure lags, so it is awaited. */
  void assertHolds(String in, long messages) {
    Deadline guard = Deadline.after(Duration.ofSeconds(Probe.GUARD_SECONDS));
    long count = broker.queue(in).getMessageCount();
    for (; count != messages && !guard.passed(); count = broker.queue(in).getMessageCount()) {
      broker.queue(in).flushExecutor();
    }
    assertThat(count).as("the messages in " + in).isEqualTo(messages);
    broker.queue(in).flushExecutor(); // A message is counted before a browser can see it.
  }

  List<String> logged(Level level) {
    return log.stream().filter(r -> r.getLevel().equals(level)).map(LogRecord::getMessage).toList();
  }

  void awaitLog(String part) {
    while (!Probe.next(unread).getMessage().contains(part)) {
      // Not that one yet.
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    broker =
        context
            .getRoot()
            .getStore(ExtensionContext.Namespace.GLOBAL)
            .getOrComputeIfAbsent(Artemis.class, type -> new Artemis("vm://0"), Artemis.class);
    set("jms.queue", queue).set("jms.dead-letter-queue", deadLetters).set("jms.retry-delay", "1ms");
    set("jmx", false);
    logger.addHandler(handler);
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    probe.gate.countDown();
    stop();
    logger.removeHandler(handler);
    for (AutoCloseable each : opened) {
      each.close();
    }
  }

  public static class Wiring implements Extension {
    private final Cluster cluster;

    Wiring(Cluster cluster) {
      this.cluster = cluster;
    }

    void settings(@Observes Setup setup) {
      setup.settings().putAll(cluster.settings);
    }

    void beans(@Observes AfterBeanDiscovery discovery) {
      discovery.addBean().types(Probe.class).scope(Singleton.class).createWith(c -> cluster.probe);
      discovery
          .<AsyncFailure>addObserverMethod()
          .observedType(AsyncFailure.class)
          .notifyWith(event -> cluster.probe.failures.add(event.getEvent()));
      Supplier<ConnectionFactory> factory = cluster.factory;
      if (factory != null) {
        discovery
            .addBean()
            .types(ConnectionFactory.class, Object.class)
            .scope(ApplicationScoped.class)
            .createWith(c -> factory.get());
      }
    }
  }
}
