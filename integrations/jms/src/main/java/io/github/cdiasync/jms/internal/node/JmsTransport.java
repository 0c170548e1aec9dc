package io.github.cdiasync.jms.internal.node;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Pause;
import io.github.cdiasync.jms.DurableCall;
import io.github.cdiasync.jms.internal.broker.BrokerFailure;
import io.github.cdiasync.jms.internal.format.Arguments;
import io.github.cdiasync.jms.internal.format.Envelopes;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessManagedBean;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Durable calls' way through the container's start and stop. An application with no durable method
 * needs neither a broker nor the APIs, so nothing here touches them before asking.
 */
public final class JmsTransport implements DurableModule {
  private static final Subject BROKER = Subject.of("the broker for @Durable methods");

  private final Catalog catalog = new Catalog();
  private final Factories factories = new Factories();
  private final CurrentCall current = new CurrentCall();

  private volatile @Nullable Environment environment;
  private volatile @Nullable Function<Host, Carrier> carriers;
  private volatile @Nullable JmsSettings settings;
  private volatile @Nullable Carrier carrier;
  private volatile boolean warsAreSilent;

  /** For the service loader. */
  public JmsTransport() {}

  @Override
  public void note(ProcessBean<?> event) {
    factories.note(event.getBean());
    if (event instanceof ProcessManagedBean<?> managed) {
      catalog.note(event.getBean(), managed.getAnnotatedBeanClass());
    }
  }

  @Override
  public void exclude(Predicate<Bean<?>> unused) {
    catalog.exclude(unused);
  }

  @Override
  public void addBeans(AfterBeanDiscovery discovery) {
    discovery
        .addBean()
        .id(DurableCall.class.getName())
        .beanClass(DurableCall.class)
        .types(DurableCall.class, Object.class)
        .scope(ApplicationScoped.class)
        .createWith(creation -> current);
    Readiness.await(discovery, catalog.beanClasses(), () -> warsAreSilent, this::started);
  }

  @Override
  public boolean carries(Declaration declared) {
    return catalog.isMarked(declared);
  }

  @Override
  public void check(ResolvedMethod method, Report report) {
    catalog.check(method.declared(), report);
  }

  @Override
  public void open(Host application) {
    carrier = carriers == null ? null : carriers.apply(application);
  }

  @Override
  public Route route(ResolvedMethod resolved, MethodPlan plan) {
    DurableMethod method = catalog.add(resolved, plan, requireNonNull(settings));
    return invocation -> {
      requireNonNull(carrier).call(method, invocation);
      return null;
    };
  }

  @Override
  public void check(Environment application, Report report) {
    JmsSettings set = JmsSettings.read(application.settings());
    environment = application;
    settings = set;
    warsAreSilent = application.platform().bindsModuleByModule(); // It depends on the thread.
    if (catalog.beanClasses().isEmpty()) {
      return;
    }
    Optional<Codec> codec = codec(set, report);
    catalog.check(codec.isPresent(), application.settings().get(Key.REQUEST_CONTEXT), report);
    if (set.queue().equals(set.deadLetterQueue())) {
      report.add(
          Code.BAD_SETTING,
          Subject.of("setting 'cdi-async.jms.dead-letter-queue'"),
          "it is "
              + Names.quote(set.queue())
              + ", the queue of calls, so dead letters would run for ever",
          "Name another queue");
    }
    if (application.isUnderTest() && set.connectionFactory().isEmpty() && !factories.hasBeans()) {
      codec.ifPresent(json -> carriers = host -> new InMemory(host.engine(), json));
    } else if (!OptionalApi.isPresent(Factories.TYPE, getClass())) {
      noBroker("this runtime has no Jakarta Messaging", report);
    } else {
      try {
        var factory = factories.choose(set.connectionFactory(), application);
        codec.ifPresent(json -> carriers = host -> new Node(host, set, catalog, json, factory));
      } catch (Factories.Missing missing) {
        noBroker(explain(missing), report);
      }
    }
  }

  private Optional<Codec> codec(JmsSettings set, Report report) {
    try {
      return Optional.of(
          new Codec(
              new Envelopes(),
              new Arguments(set.maxArgumentBytes()),
              new TravellingContext(),
              current));
    } catch (RuntimeException | LinkageError | ServiceConfigurationError missing) {
      report.add(
          Code.NO_BROKER,
          Subject.of("JSON for @Durable methods"),
          "JSON-B cannot be used (" + missing + ")",
          "Add an implementation, such as Yasson");
      return Optional.empty();
    }
  }

  private void noBroker(String why, Report report) {
    report.add(
        Code.NO_BROKER,
        BROKER,
        why,
        (requireNonNull(environment).platform().isStandalone()
                ? "Start the broker, add its client, and produce one ConnectionFactory bean"
                : "Switch on the server's messaging, with a default connection factory and both queues")
            + "; or set cdi-async.jms.connection-factory, cdi-async.jms.queue and"
            + " cdi-async.jms.dead-letter-queue to what there is");
  }

  /** A server may bind the application's names only as it starts, so it is asked then. */
  @Override
  public void connect() {
    Carrier valid = carrier;
    if (valid != null && requireNonNull(environment).platform().isStandalone()) {
      probe(valid);
    }
  }

  private void started() {
    Carrier valid = carrier;
    if (valid != null) {
      if (!requireNonNull(environment).platform().isStandalone()) {
        probe(valid);
      }
      orFail(valid::start);
    }
  }

  private void probe(Carrier valid) {
    Report report = new Report();
    orFail(() -> valid.probe(report));
    report.failOrLog(requireNonNull(environment).settings().warningPolicy());
  }

  private void orFail(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException failure) {
      Report report = new Report();
      noBroker(explain(failure), report);
      throw new DeploymentException(report.failure(WarningPolicy.DEFAULT).orElseThrow(), failure);
    }
  }

  @Override
  public void stopTaking(Pause pause) {
    Carrier valid = carrier;
    if (valid != null) {
      valid.stopTaking(pause);
    }
  }

  @Override
  public void close(Pause pause) {
    Carrier valid = carrier;
    if (valid != null) {
      valid.close(pause);
    }
  }

  /** A clause that says what went wrong. */
  static String explain(RuntimeException failure) {
    boolean ours = failure instanceof BrokerFailure || failure instanceof Factories.Missing;
    return String.valueOf(ours ? failure.getMessage() : failure);
  }
}
