package io.github.cdiasync.extension.internal.beans;

import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.Prioritized;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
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
  private final EnabledBeans enabled;
  private final Report report;

  public BeanCatalog(BeanManager beanManager, EnabledBeans enabled, Report report) {
    this.enabled = enabled;
    this.report = report;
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

  /** For a container that knows a noted bean's priority, and does not show its annotations. */
  public void notePriority(Bean<?> bean, int priority) {
    priorities.replace(bean, priority);
  }

  private static boolean isWanted(Class<?> type) {
    for (Class<?> wanted : WANTED) {
      if (wanted.isAssignableFrom(type)) {
        return true;
      }
    }
    return type.getName().startsWith("jakarta.transaction.")
        || type.getName().equals("jakarta.enterprise.concurrent.ContextService")
        || type.getName().equals("jakarta.enterprise.concurrent.ManagedThreadFactory");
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

  public boolean has(Bean<?> bean) {
    return priorities.containsKey(bean);
  }

  /** The enabled beans of a type, lowest priority first. */
  public List<Bean<?>> ofType(Class<?> type) {
    return matching(type, enabled::isEnabled);
  }

  /**
   * The disabled ones. 1.0.0 used them, so they serve where the deployment would otherwise fail.
   */
  public List<Bean<?>> disabledOfType(Class<?> type) {
    return matching(type, bean -> !enabled.isEnabled(bean));
  }

  private List<Bean<?>> matching(Class<?> type, Predicate<Bean<?>> test) {
    return priorities.keySet().stream()
        .filter(test)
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

  /**
   * The one bean that is left once specialisation and alternatives are applied; empty if there are
   * several. A disabled bean is chosen, with a warning, only if no candidate is enabled.
   */
  public Optional<Bean<?>> choose(Collection<Bean<?>> candidates) {
    List<Bean<?>> active = candidates.stream().filter(enabled::isEnabled).toList();
    if (!active.isEmpty()) {
      return enabled.choose(active);
    }
    Optional<Bean<?>> lastResort = enabled.choose(candidates);
    lastResort.ifPresent(
        bean ->
            report.add(
                Code.DISABLED_BEAN,
                Subject.of(bean.getBeanClass().getName()),
                "@Specializes has disabled " + bean + ", which is used because no other bean fits",
                "Declare the producer again in the specialising class, which does not inherit it"));
    return lastResort;
  }

  /**
   * Leaves out the beans that an alternative among them replaces. An alternative of a class of its
   * own does not replace a bean that has only the common type, since the two are unrelated.
   */
  List<Bean<?>> withoutReplaced(List<Bean<?>> beans, Class<?> commonType) {
    return beans.stream()
        .filter(
            bean ->
                beans.stream()
                    .filter(other -> hasSubtype(bean, commonType) || !hasSubtype(other, commonType))
                    .noneMatch(other -> enabled.replaces(other, bean)))
        .toList();
  }

  private static boolean hasSubtype(Bean<?> bean, Class<?> type) {
    return bean.getTypes().stream()
        .anyMatch(own -> !own.equals(type) && type.isAssignableFrom(Reflection.rawType(own)));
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
