package io.github.cdiasync.extension.internal.beans;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.Prioritized;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The executors, decorators, listeners and transaction services among the beans.
 *
 * <p>They are noted as the container announces them, because on some servers an extension's own
 * {@code BeanManager} cannot look up the beans of a WAR.
 */
public final class BeanCatalog {
  private static final int DEFAULT_PRIORITY = Interceptor.Priority.APPLICATION + 500;
  private static final List<Class<?>> WANTED =
      List.of(Executor.class, AsyncTaskDecorator.class, AsyncCallListener.class);

  private final Map<Bean<?>, Integer> priorities = new ConcurrentHashMap<>();
  private final Queue<CreationalContext<?>> owned = new ConcurrentLinkedQueue<>();
  private final BeanManager beanManager;

  public BeanCatalog(BeanManager beanManager) {
    this.beanManager = beanManager;
  }

  public void note(Bean<?> bean, @Nullable Annotated annotated) {
    if (bean instanceof Decorator || bean instanceof jakarta.enterprise.inject.spi.Interceptor) {
      return;
    }
    for (Type type : bean.getTypes()) {
      if (isWanted(Reflection.rawType(type))) {
        priorities.put(bean, priority(bean, annotated));
        return;
      }
    }
  }

  private static boolean isWanted(Class<?> type) {
    for (Class<?> wanted : WANTED) {
      if (wanted.isAssignableFrom(type)) {
        return true;
      }
    }
    return type.getName().startsWith("jakarta.transaction.")
        || type.getName().equals("jakarta.enterprise.concurrent.ContextService");
  }

  private static int priority(Bean<?> bean, @Nullable Annotated annotated) {
    if (bean instanceof Prioritized prioritized) {
      return prioritized.getPriority();
    }
    return Optional.ofNullable(annotated)
        .flatMap(a -> Reflection.find(a.getAnnotations(), Priority.class.getName()))
        .or(() -> Optional.ofNullable(bean.getBeanClass().getAnnotation(Priority.class)))
        .map(priority -> ((Priority) priority).value())
        .orElse(DEFAULT_PRIORITY);
  }

  /** The beans of a type, lowest priority first. */
  public List<Bean<?>> ofType(Class<?> type) {
    return priorities.keySet().stream()
        .filter(bean -> typeOf(bean, type).isPresent())
        .sorted(
            Comparator.<Bean<?>>comparingInt(bean -> priorities.getOrDefault(bean, 0))
                .thenComparing(bean -> bean.getBeanClass().getName())
                .thenComparing(Object::toString))
        .toList();
  }

  /** The same, without those of another module that has nothing to do with the given class. */
  public List<Bean<?>> ofType(Class<?> type, Class<?> user) {
    return ofType(type).stream()
        .filter(
            bean ->
                Reflection.sees(user.getClassLoader(), bean.getBeanClass())
                    || Reflection.sees(bean.getBeanClass().getClassLoader(), user))
        .toList();
  }

  private static Optional<Type> typeOf(Bean<?> bean, Class<?> wanted) {
    return bean.getTypes().contains(wanted)
        ? Optional.of(wanted)
        : bean.getTypes().stream()
            .filter(type -> wanted.isAssignableFrom(Reflection.rawType(type)))
            .findFirst();
  }

  /** The one bean that is left once alternatives are applied; empty if there are several. */
  public Optional<Bean<?>> choose(Collection<Bean<?>> candidates) {
    try {
      return Optional.ofNullable(beanManager.<Object>resolve(new HashSet<>(candidates)));
    } catch (AmbiguousResolutionException several) {
      return Optional.empty();
    }
  }

  /** A reference to keep. A {@code @Dependent} instance lives until {@link #release}. */
  public <T> T reference(Bean<?> bean, Class<T> type) {
    CreationalContext<?> creation = beanManager.createCreationalContext(null);
    Object reference = beanManager.getReference(bean, typeOf(bean, type).orElseThrow(), creation);
    owned.add(creation);
    return type.cast(nonNull(reference, bean));
  }

  /** Like {@link #reference}, without a proxy in front of a bean that has only one instance. */
  public <T> T instance(Bean<?> bean, Class<T> type) {
    return bean.getScope() == ApplicationScoped.class
        ? type.cast(nonNull(contextual(bean), bean))
        : reference(bean, type);
  }

  private <T> T contextual(Bean<T> bean) {
    return beanManager
        .getContext(bean.getScope())
        .get(bean, beanManager.createCreationalContext(bean));
  }

  private static Object nonNull(@Nullable Object instance, Bean<?> bean) {
    if (instance == null) {
      throw new IllegalStateException(bean + " produced null");
    }
    return instance;
  }

  /** Destroys the {@code @Dependent} instances that were created for the library. */
  public void release() {
    for (CreationalContext<?> next = owned.poll(); next != null; next = owned.poll()) {
      next.release();
    }
  }
}
