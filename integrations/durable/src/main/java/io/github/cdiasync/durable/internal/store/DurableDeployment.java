package io.github.cdiasync.durable.internal.store;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.delivery.Codec;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.Invoker;
import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.durable.internal.methods.DurableChecks;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.methods.DurableMethods;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the durable methods and their stores through the container's start and stop. An application
 * with no durable method needs neither a store nor JSON-B, so they are not touched then.
 */
final class DurableDeployment implements DurableModule {
  private final List<Store> stores;
  private final DurableMethods methods;
  private final DurableChecks checks;
  private final RunningCall running = new RunningCall();
  private final Map<Store, Needed> needed = new ConcurrentHashMap<>();

  // Each is set once, by the step that makes it.
  private volatile @Nullable StoreChoice choice;
  private volatile @Nullable Host host;
  private volatile @Nullable Invoker invoker;
  private volatile boolean standalone;
  private volatile boolean missesStartupOfWars; // See StartupObservers.

  /**
   * A store that some method needs.
   *
   * @param present false in a test that has nothing for it to connect to
   */
  private record Needed(Store store, DeliverySettings settings, Codec codec, boolean present) {}

  DurableDeployment(List<Store> stores) {
    this.stores = stores;
    this.methods =
        new DurableMethods(stores.stream().flatMap(store -> store.annotation().stream()).toList());
    this.checks = new DurableChecks(methods);
  }

  @Override
  public void note(Bean<?> bean, @Nullable AnnotatedType<?> type) {
    for (Store store : stores) {
      store.note(bean);
    }
    if (type != null) {
      methods.note(bean, type);
    }
  }

  @Override
  public void exclude(Predicate<Bean<?>> unused) {
    methods.exclude(unused);
  }

  @Override
  public void addBeans(Additions additions) {
    stores.forEach(store -> store.addBeans(additions, running));
    if (!methods.beanClasses().isEmpty()) {
      StartupObservers observers = new StartupObservers(additions, this::start);
      observers.afterAll(methods.beanClasses());
      observers.after(stores.get(0).getClass(), () -> missesStartupOfWars);
    }
  }

  @Override
  public boolean carries(Declaration declared) {
    return methods.isDurable(declared);
  }

  @Override
  public void check(ResolvedMethod method, Report report) {
    checks.check(method, report);
  }

  @Override
  public void check(Environment environment, Report report) {
    StoreChoice chosen = new StoreChoice(stores, environment.settings());
    choice = chosen;
    standalone = environment.platform().isStandalone();
    missesStartupOfWars = environment.platform().bindsModuleByModule(); // Needs this thread.
    List<Store> wanted = chosen.needed(methods.annotationsInUse(), report);
    for (Store store : stores) {
      DeliverySettings settings = store.configure(environment);
      if (wanted.contains(store)) {
        boolean present = store.check(report);
        createCodec(settings, report)
            .ifPresent(codec -> needed.put(store, new Needed(store, settings, codec, present)));
      }
    }
    checks.checkAll(!needed.isEmpty(), environment.settings().get(Key.REQUEST_CONTEXT), report);
    chosen
        .storeFor(Async.Durable.class)
        .filter(store -> !store.coordinatesNodes())
        .ifPresent(store -> checks.refuseCoordination(store.name(), report));
  }

  private static Optional<Codec> createCodec(DeliverySettings settings, Report report) {
    try {
      return Optional.of(Codec.create(settings));
    } catch (RuntimeException | LinkageError | ServiceConfigurationError missing) {
      report.add(
          Code.NO_BROKER,
          Subject.of("JSON for @Durable methods"),
          "JSON-B cannot be used (" + missing + ")",
          "Add an implementation, such as Yasson");
      return Optional.empty();
    }
  }

  @Override
  public void open(Host opened) {
    Invoker shared = new Invoker(opened, running);
    host = opened;
    invoker = shared;
    for (Needed each : needed.values()) {
      if (each.present) {
        each.store.open(
            opened, new DurableDelivery(opened, each.settings, methods, each.codec, shared));
      }
    }
  }

  @Override
  public boolean stores(Declaration declared) {
    return carries(declared) && storeOf(declared).present;
  }

  private Needed storeOf(Declaration declared) {
    Store store = requireNonNull(choice).storeFor(methods.annotationOf(declared)).orElseThrow();
    return requireNonNull(needed.get(store));
  }

  @Override
  public Route route(ResolvedMethod resolved, MethodPlan plan) {
    Needed target = storeOf(resolved.declared());
    DurableMethod method = methods.add(resolved, plan, target.settings.maxAttempts());
    Sender sender =
        new Sender(
            requireNonNull(host),
            target.present ? target.store : null,
            target.codec,
            requireNonNull(invoker));
    return invocation -> {
      sender.send(method, invocation);
      return null;
    };
  }

  private Stream<Store> openStores() {
    return host == null
        ? Stream.empty()
        : needed.values().stream().filter(Needed::present).map(Needed::store);
  }

  @Override
  public List<StoreAdmin> admins() {
    return openStores().sorted(Comparator.comparing(Store::name)).map(Store::admin).toList();
  }

  @Override
  public void connect() {
    if (standalone) {
      openStores().forEach(store -> store.connect(methods.all()));
    }
  }

  /** A server may bind the application's JNDI names only as it starts, so it connects only now. */
  private void start() {
    if (!standalone) {
      openStores().forEach(store -> store.connect(methods.all()));
    }
    openStores().forEach(Store::start);
  }

  @Override
  public void stopTaking(Pause pause) {
    openStores().forEach(store -> store.stopTaking(pause));
  }

  @Override
  public void close(Pause pause) {
    requireNonNull(invoker).close();
    openStores().forEach(store -> store.close(pause));
    needed.values().forEach(each -> each.codec.arguments().close());
  }
}
