package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.admin.CallSource;
import io.github.cdiasync.extension.internal.admin.Selection;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.jms.internal.broker.Broker;
import io.github.cdiasync.jms.internal.broker.DeadLetterQueue;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The broker as an operator sees it: its dead letters. A pause holds on this node. */
final class JmsAdmin implements StoreAdmin {
  private final Host host;
  private final Broker broker;
  private final DurableDelivery delivery;

  /** The durable names of the paused methods. */
  private final Set<String> paused;

  private volatile @Nullable Snapshot context;

  /** A probe must not wait for a long operation, so it has a context of its own. */
  private volatile Snapshot probeContext = Snapshot.NONE;

  JmsAdmin(Host host, Broker broker, DurableDelivery delivery, Set<String> paused) {
    this.host = host;
    this.broker = broker;
    this.delivery = delivery;
    this.paused = paused;
  }

  /** Call it on a thread of the application, whose context the operations get. */
  void start() {
    context = host.environment().platform().captureContext();
    probeContext = host.environment().platform().captureContext();
  }

  /** It uses another thread, since the caller may be an EJB, which must not begin a transaction. */
  <T> T withDeadLetters(Function<DeadLetterQueue, T> work) {
    CompletableFuture<T> result = new CompletableFuture<>();
    Snapshot own =
        Objects.requireNonNullElseGet(context, host.environment().platform()::captureContext);
    host.engine()
        .runOnCallbackThread(
            () -> {
              try {
                synchronized (this) { // Payara keeps a thread's transaction in the context.
                  own.run(() -> result.complete(work.apply(new DeadLetterQueue(broker))));
                }
              } catch (RuntimeException | Error failure) {
                result.completeExceptionally(failure);
              }
            });
    try {
      return result.join();
    } catch (CompletionException failed) {
      throw new StoreFailure("the broker failed", failed.getCause());
    }
  }

  @Override
  public String place() {
    return "broker";
  }

  @Override
  public void probe() {
    probeContext.run(() -> new DeadLetterQueue(broker).browse(all -> all.findFirst().isPresent()));
  }

  @Override
  public Optional<String> methodStoredAs(String name) {
    Selection ofThatName =
        new Selection(List.of(new Selection.Target(name, null)), CallQuery.all());
    return delivery.methods().named(name) != null
            || !sources(ofThatName).get(0).find(null, 1).isEmpty()
        ? Optional.of(delivery.methods().labelOf(name))
        : Optional.empty();
  }

  @Override
  public List<CallSource> sources(Selection selection) {
    return selection.includes(CallInfo.State.DEAD) && !selection.byKey()
        ? List.of(new DeadMessages(this, delivery, selection))
        : List.of();
  }

  @Override
  public Set<String> paused() {
    return paused.stream().map(delivery.methods()::labelOf).collect(Collectors.toSet());
  }

  @Override
  public void setPaused(String method, boolean pause) {
    if (pause) {
      paused.add(delivery.methods().nameOf(method));
      delivery.giveBackWaiting(delivery.methods().nameOf(method));
    } else {
      paused.remove(delivery.methods().nameOf(method));
    }
  }
}
