package io.github.cdiasync.extension.internal.beans;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.Bean;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The application's decorators and listeners, each created once, at the first call. */
public final class PlugIns {
  private final BeanCatalog beans;
  private final Map<Bean<?>, Lazy<AsyncTaskDecorator>> decorators = new ConcurrentHashMap<>();

  public PlugIns(BeanCatalog beans) {
    this.beans = beans;
  }

  /** A decorator that cannot be created fails the call, since context would be missing. */
  public Supplier<List<AsyncTaskDecorator>> decoratorsFor(Class<?> beanClass) {
    List<Lazy<AsyncTaskDecorator>> each =
        beans
            .withoutReplaced(
                beans.ofType(AsyncTaskDecorator.class, beanClass), AsyncTaskDecorator.class)
            .stream()
            .map(bean -> decorators.computeIfAbsent(bean, this::decorator))
            .toList();
    return new Lazy<>("the decorators", () -> each.stream().map(Lazy::get).toList());
  }

  private Lazy<AsyncTaskDecorator> decorator(Bean<?> bean) {
    return new Lazy<>(bean.toString(), () -> beans.reference(bean, AsyncTaskDecorator.class));
  }

  /** A listener that cannot be created is left out, and misses calls that it makes meanwhile. */
  public Supplier<List<AsyncCallListener>> listeners() {
    Lazy<List<AsyncCallListener>> all =
        new Lazy<>(
            "the listeners",
            () ->
                beans
                    .withoutReplaced(beans.ofType(AsyncCallListener.class), AsyncCallListener.class)
                    .stream()
                    .flatMap(this::listener)
                    .toList());
    return () -> all.ifMade() == null && all.isBeingMadeByThisThread() ? List.of() : all.get();
  }

  private Stream<AsyncCallListener> listener(Bean<?> bean) {
    try {
      return Stream.of(beans.reference(bean, AsyncCallListener.class));
    } catch (RuntimeException | LinkageError broken) {
      Log.warn("Listener " + bean + " cannot be created, so it hears of no call", broken);
      return Stream.empty();
    }
  }
}
