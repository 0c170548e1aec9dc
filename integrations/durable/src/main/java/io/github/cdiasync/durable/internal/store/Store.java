package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.util.Collection;
import java.util.Optional;

/**
 * Keeps durable calls until they have run. A store is found as a service, and each application gets
 * an instance of its own. The methods stand in the order in which they are first called.
 *
 * <p>Storing calls and running them are independent: a node may do either without the other.
 */
public interface Store {
  /** What chooses this store in {@code cdi-async.durable.store}. */
  String name();

  /**
   * The store's own annotation, beside {@code Async.Durable}. It has a {@code name}, and may have a
   * {@code maxAttempts}.
   */
  default Optional<Class<? extends Annotation>> annotation() {
    return Optional.empty();
  }

  /** Whether it applies keys, {@code whenBusy} and schedules. */
  default boolean coordinatesNodes() {
    return false;
  }

  /** Sees every bean of the application, to find the one that it connects through. */
  void note(Bean<?> bean);

  /** Adds the beans of the store's own API. */
  default void addBeans(Additions additions, RunningCall running) {}

  /** Reads the store's settings. If it is not needed, nothing is called after this. */
  DeliverySettings configure(Environment environment);

  /**
   * Reports what is missing or wrong. It must not create a bean or connect.
   *
   * @return false for a test that provides nothing to connect to. Its calls then run in memory, and
   *     nothing is called after this.
   */
  boolean check(Report report);

  /** The deployment is valid. Calls may be added from now on, even before {@link #connect}. */
  void open(Host host, DurableDelivery delivery);

  /** What an operator sees of it. */
  StoreAdmin admin();

  /** Throws a {@code DeploymentException} if calls of these methods could not be stored now. */
  void connect(Collection<DurableMethod> methods);

  /**
   * Begins to take calls, on threads of its own. Each goes to {@link DurableDelivery#deliver}, and
   * the store then does what the returned disposition says.
   */
  void start();

  /**
   * Returns when the call is stored. This thread has no transaction.
   *
   * @throws StoreFailure if it may not be stored
   */
  void add(NewCall call);

  /**
   * Stores the call if, and only if, this thread's open transaction commits.
   *
   * @throws StoreFailure if the store cannot join that transaction
   */
  void addInTransaction(NewCall call);

  /** Takes no more calls, and returns when the engine has those taken. May be called again. */
  void stopTaking(Pause pause);

  /** Releases the calls that it still holds, and disconnects. It must wait only briefly. */
  void close(Pause pause);
}
