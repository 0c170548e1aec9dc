package io.github.cdiasync.jms.internal.store;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.ResourceFinder;
import io.github.cdiasync.durable.internal.store.Store;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.Features;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.lang.annotation.Annotation;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps durable calls in a queue of a broker. The Jakarta Messaging API may be missing, so nothing
 * here touches it before {@link #check} has found it.
 */
public final class JmsStore implements Store {
  /** A server that is booting may start an application a moment before its broker's queues. */
  private static final Duration WAIT_FOR_SERVER = Duration.ofSeconds(5);

  private static final String FACTORY = "jakarta.jms.ConnectionFactory";

  private final ResourceFinder factories =
      new ResourceFinder(FACTORY, ServerNames.CONNECTION_FACTORY);

  // Each is set once, by the step that makes it.
  private volatile @Nullable Environment environment;
  private volatile @Nullable JmsSettings settings;
  private volatile @Nullable Supplier<Object> factory;
  private volatile @Nullable Broker broker;
  private volatile @Nullable Consumers consumers;
  private volatile @Nullable JmsAdmin admin;
  private volatile Collection<DurableMethod> methods = List.of();
  private volatile Features features = new Features(true, true, true);

  @Override
  public String name() {
    return "jms";
  }

  @Override
  public Optional<Class<? extends Annotation>> annotation() {
    return Optional.of(Durable.class);
  }

  @Override
  public void note(Bean<?> bean) {
    factories.note(bean);
  }

  @Override
  public void addBeans(Additions additions, RunningCall running) {
    additions.bean(OwnBean.of(DurableCall.class, () -> new DurableCallBean(running)));
  }

  @Override
  public DeliverySettings configure(Environment application) {
    environment = application;
    settings = JmsSettings.read(application.settings());
    return settings().forDelivery();
  }

  @Override
  public boolean check(Report report) {
    String queue = settings().queue();
    if (queue.equals(settings().deadLetterQueue())) {
      report.add(
          Code.BAD_SETTING,
          Subject.of("setting 'cdi-async.jms.dead-letter-queue'"),
          "it is "
              + Names.quote(queue)
              + ", the queue of calls, so dead letters would run for ever",
          "Name another queue");
    }
    String name = settings().connectionFactory();
    if (environment().isUnderTest() && name.isEmpty() && !factories.hasBeans()) {
      return false;
    }
    try {
      if (!OptionalApi.isPresent(FACTORY, getClass())) {
        throw new StoreFailure("this runtime has no Jakarta Messaging", null);
      }
      factory =
          name.isEmpty() && !environment().platform().isStandalone()
              ? factories.serversDefault()
              : factories.named(name, environment());
    } catch (StoreFailure missing) {
      reportNoBroker(missing, report);
    }
    return true;
  }

  @Override
  public void open(Host host, DurableDelivery delivery) {
    JmsSettings set = settings();
    broker =
        new Broker(
            host, requireNonNull(factory), set.queue(), set.deadLetterQueue(), set.sendTimeout());
    Set<String> paused = ConcurrentHashMap.newKeySet();
    consumers = new Consumers(host, broker(), delivery, paused);
    admin = new JmsAdmin(host, broker(), delivery, paused);
  }

  @Override
  public StoreAdmin admin() {
    return requireNonNull(admin);
  }

  @Override
  public void connect(Collection<DurableMethod> all) {
    Report report = new Report();
    methods = all;
    try {
      broker().probe(environment().platform().isStandalone() ? Duration.ZERO : WAIT_FOR_SERVER);
      if (settings().consumers() > 0) {
        features = broker().features(groups().size() > 1, report);
      }
    } catch (RuntimeException failure) {
      throw failDeployment(failure);
    }
    for (DurableMethod method : all) {
      if (method.options().isDelayed() && !features.delays()) {
        report.add(
            Code.CANNOT_BE_DURABLE,
            Subject.of(method.bean().getBeanClass(), method.method()),
            "its calls are delayed, and the broker has no delivery delays",
            "Switch those on in the broker, or keep durable calls in the database");
      }
    }
    report.failOrLog(environment().settings().warningPolicy());
  }

  private List<ConsumerGroup> groups() {
    return features.selectors()
        ? ConsumerGroup.divide(methods, settings().consumers(), environment().settings())
        : List.of(new ConsumerGroup(methods, null, settings().consumers()));
  }

  @Override
  public void start() {
    requireNonNull(admin).start();
    List<ConsumerGroup> groups = features.transactedSessions() ? groups() : List.of();
    try {
      requireNonNull(consumers).start(groups, features.delays(), settings().unknownCallTimeout());
    } catch (RuntimeException failure) {
      throw failDeployment(failure);
    }
    int count = groups.stream().mapToInt(ConsumerGroup::consumers).sum();
    Log.info(
        (methods.size() + " durable method(s) on queue " + Names.quote(settings().queue()))
            + "; this node "
            + (count == 0 ? "only sends" : "runs up to " + count + " call(s) at once"));
  }

  @Override
  public void add(NewCall call) {
    broker().send(message(call));
  }

  @Override
  public void addInTransaction(NewCall call) {
    broker().sendAtCommit(message(call));
  }

  private static StoredMessage message(NewCall call) {
    Map<String, Object> properties =
        new HashMap<>(Map.of(StoredMessage.METHOD, call.envelope().method()));
    if (call.due() != null) {
      properties.put(StoredMessage.DUE, call.due().toEpochMilli() + 1);
    }
    return new StoredMessage(call.text(), properties);
  }

  @Override
  public void stopTaking(Pause pause) {
    requireNonNull(consumers).stopTaking(pause);
  }

  @Override
  public void close(Pause pause) {
    requireNonNull(consumers).close(pause);
  }

  private DeploymentException failDeployment(RuntimeException cause) {
    Report report = new Report();
    reportNoBroker(cause, report);
    return new DeploymentException(report.failure(WarningPolicy.DEFAULT).orElseThrow(), cause);
  }

  private void reportNoBroker(RuntimeException cause, Report report) {
    String fix =
        (environment().platform().isStandalone()
                ? "Start the broker, add its client, and produce one ConnectionFactory bean"
                : "Switch on the server's messaging, with a default connection factory and both queues")
            + "; or set cdi-async.jms.connection-factory, cdi-async.jms.queue and"
            + " cdi-async.jms.dead-letter-queue to what there is";
    report.add(Code.NO_BROKER, Subject.of(Broker.SUBJECT), StoreFailure.explain(cause), fix);
  }

  private Environment environment() {
    return requireNonNull(environment);
  }

  private JmsSettings settings() {
    return requireNonNull(settings);
  }

  private Broker broker() {
    return requireNonNull(broker);
  }
}
