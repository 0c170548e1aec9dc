package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.Features;
import jakarta.interceptor.InvocationContext;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** An application that is connected to a broker: its parts, and their start and stop. */
final class Node implements Carrier {
  /** A server that is booting may start an application a moment before its broker's queues. */
  private static final Duration SERVER_PATIENCE = Duration.ofSeconds(5);

  private final Host host;
  private final JmsSettings settings;
  private final Catalog catalog;
  private final Codec codec;
  private final Broker broker;
  private final Sender sender;
  private final Invoker invoker;
  private final Consumers consumers;
  private volatile Features features = new Features(true, true, true);

  Node(Host host, JmsSettings settings, Catalog catalog, Codec codec, Supplier<Object> factory) {
    this.host = host;
    this.settings = settings;
    this.catalog = catalog;
    this.codec = codec;
    this.broker =
        new Broker(
            host, factory, settings.queue(), settings.deadLetterQueue(), settings.sendTimeout());
    this.sender = new Sender(host, broker);
    this.invoker = new Invoker(host);
    this.consumers =
        new Consumers(
            host, new Dispatcher(host, settings, catalog, codec, invoker, new Suspects()), broker);
  }

  @Override
  public void call(DurableMethod method, InvocationContext invocation) {
    if (!invoker.claim(method, invocation)) {
      sender.send(
          method,
          codec.envelopes().write(codec.pack(method, invocation.getParameters(), host.engine())));
    }
  }

  @Override
  public void probe(Report report) {
    awaitBroker();
    if (settings.consumers() > 0) {
      features = broker.features(lanes().size() > 1, report);
    }
  }

  private void awaitBroker() {
    Deadline deadline =
        Deadline.after(
            host.environment().platform().isStandalone() ? Duration.ZERO : SERVER_PATIENCE);
    while (true) {
      try {
        broker.probe();
        return;
      } catch (RuntimeException failure) {
        if (deadline.passed() || Thread.currentThread().isInterrupted()) {
          throw failure;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(500));
      }
    }
  }

  @Override
  public void start() {
    List<Lane> lanes = lanes();
    int count = lanes.stream().mapToInt(Lane::consumers).sum();
    consumers.start(lanes, features.delays());
    Log.info(
        catalog.methods().size()
            + " durable method(s) on queue "
            + Names.quote(settings.queue())
            + (count == 0
                ? "; this node only sends"
                : "; this node runs up to " + count + " call(s) at once"));
  }

  private List<Lane> lanes() {
    if (!features.transactedSessions()) {
      return List.of();
    }
    return features.selectors()
        ? Lane.divide(catalog.methods(), settings.consumers(), host.environment().settings())
        : List.of(new Lane(null, settings.consumers()));
  }

  @Override
  public void stopTaking(Pause pause) {
    consumers.stopTaking(pause);
  }

  @Override
  public void close(Pause pause) {
    consumers.close(pause);
    codec.arguments().close();
  }
}
