package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.extension.internal.spi.Transport.Host;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.internal.broker.Broker;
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

  Node(Host host, JmsSettings settings, Catalog catalog, Codec codec, Supplier<Object> factory) {
    this.host = host;
    this.settings = settings;
    this.catalog = catalog;
    this.codec = codec;
    this.broker = new Broker(host, factory, settings.queue(), settings.deadLetterQueue());
    this.sender = new Sender(host, broker.outbox());
    this.invoker = new Invoker(host);
    this.consumers = new Consumers(host, new Dispatcher(host, settings, catalog, codec, invoker));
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
  public void probe() {
    Deadline deadline =
        Deadline.after(host.platform().isStandalone() ? Duration.ZERO : SERVER_PATIENCE);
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
    List<Lane> lanes = Lane.divide(catalog.methods(), settings.consumers(), host.settings());
    int count = lanes.stream().mapToInt(Lane::consumers).sum();
    if (count > 0 && broker.isKnownToPrefetch()) {
      Log.warn(
          "The connection factory fetches messages ahead, so durable calls can wait behind a slow one while other consumers are idle."
              + " Add consumerWindowSize=0 to its URL.");
    }
    consumers.start(broker, lanes);
    Log.info(
        catalog.methods().size()
            + " durable method(s) on queue "
            + Names.quote(settings.queue())
            + (count == 0
                ? "; this node only sends"
                : "; this node runs up to " + count + " call(s) at once"));
  }

  @Override
  public void stopTaking(Pause pause) {
    consumers.stopTaking(pause);
  }

  @Override
  public void close(Pause pause) {
    consumers.close(pause);
    broker.outbox().close();
    codec.arguments().close();
  }
}
