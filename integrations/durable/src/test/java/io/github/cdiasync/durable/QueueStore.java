package io.github.cdiasync.durable;

import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.delivery.RunningCall;
import io.github.cdiasync.durable.internal.delivery.TakenCall;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.Store;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A store with no broker. It keeps texts in a queue, and the test's own thread delivers them. */
public class QueueStore implements Store {
  @Retention(RetentionPolicy.RUNTIME)
  @interface Stored {
    String name() default "";
  }

  final Queue<String> texts = new ConcurrentLinkedQueue<>();
  final List<String> steps = new CopyOnWriteArrayList<>();
  private volatile DurableDelivery delivery;

  Disposition deliver(String text, int attempt, long cutOffs) {
    return delivery.deliver(new Taken(text, attempt, cutOffs));
  }

  @Override
  public String name() {
    return "queue";
  }

  @Override
  public Optional<Class<? extends Annotation>> annotation() {
    return Optional.of(Stored.class);
  }

  @Override
  public void note(Bean<?> bean) {}

  @Override
  public void addBeans(Additions additions, RunningCall running) {
    additions.bean(
        new OwnBean(
            name(),
            QueueStore.class,
            Dependent.class,
            List.of(),
            () -> List.of(QueueStore.class),
            () -> this));
  }

  @Override
  public DeliverySettings configure(Environment environment) {
    steps.add("configure");
    return new DeliverySettings(3, Duration.ofSeconds(1), Duration.ofMinutes(1), 100, "size.key");
  }

  @Override
  public boolean check(Report report) {
    steps.add("check");
    return true;
  }

  @Override
  public void open(Host host, DurableDelivery opened) {
    steps.add("open");
    delivery = opened;
  }

  @Override
  public void connect(Collection<DurableMethod> methods) {
    steps.add("connect " + methods.stream().map(DurableMethod::name).toList());
  }

  @Override
  public StoreAdmin admin() {
    throw new UnsupportedOperationException("No test here operates this store");
  }

  @Override
  public void start() {
    steps.add("start");
  }

  @Override
  public void add(NewCall call) {
    texts.add(call.text());
  }

  @Override
  public void addInTransaction(NewCall call) {
    throw new AssertionError("These tests have no transaction manager");
  }

  @Override
  public void stopTaking(Pause pause) {
    steps.add("stopTaking");
  }

  @Override
  public void close(Pause pause) {
    steps.add("close");
  }

  private record Taken(String text, int attempt, long cutOffs) implements TakenCall {
    @Override
    public Disposition whenUnknown(String what, String why) {
      return Disposition.of(Disposition.Kind.UNKNOWN, attempt, Duration.ZERO);
    }

    @Override
    public void submitted() {}

    @Override
    public boolean pause(long millis) {
      return true;
    }
  }
}
