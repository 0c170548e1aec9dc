package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.extension.internal.support.Contextuals;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The request-scoped instances of one call. */
final class Instances {
  private final Map<Contextual<?>, Held<?>> held = new HashMap<>();
  private final Deque<Held<?>> toDestroy = new ArrayDeque<>();

  /** The bean's instance, created if there is none and {@code creation} is given. */
  @SuppressWarnings("unchecked") // Each bean is stored with its own instance.
  <T> @Nullable T get(Contextual<T> bean, @Nullable CreationalContext<T> creation) {
    Held<T> entry = (Held<T>) held.get(bean);
    if (entry == null && creation != null) {
      entry = new Held<>(bean, bean.create(creation), creation);
      held.put(bean, entry);
      toDestroy.push(entry);
    }
    return entry == null ? null : entry.instance;
  }

  void destroy(Contextual<?> bean) {
    Held<?> entry = held.remove(bean);
    if (entry != null && toDestroy.removeIf(other -> other == entry)) {
      entry.destroy();
    }
  }

  /** Destroys the newest first. All stay reachable meanwhile, so that none is created twice. */
  void destroyAll() {
    while (!toDestroy.isEmpty()) {
      toDestroy.pop().destroy();
    }
  }

  private record Held<T>(Contextual<T> bean, T instance, CreationalContext<T> creation) {
    void destroy() {
      Contextuals.destroy(bean, instance, creation);
    }
  }
}
