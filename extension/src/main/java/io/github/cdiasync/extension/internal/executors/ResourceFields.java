package io.github.cdiasync.extension.internal.executors;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.support.BeforeInjection;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Wrapper;
import jakarta.annotation.Resource;
import jakarta.enterprise.inject.CreationException;
import jakarta.enterprise.inject.spi.AnnotatedField;
import jakarta.enterprise.inject.spi.InjectionTarget;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import java.lang.reflect.Field;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Fills {@code @Resource} fields with our Concurrency resources, where no server does. Under
 * Concurrency 3.0 a bean has no other portable way to get one. A name that is not ours is left to
 * whatever else injects resources.
 */
public final class ResourceFields<T> extends BeforeInjection<T> {
  /** The types, each with the name that a field gets if it gives none. */
  private static final Map<String, String> DEFAULTS =
      Map.of(
          "jakarta.enterprise.concurrent.ManagedExecutorService",
          Concurrency.DEFAULT_EXECUTOR,
          "jakarta.enterprise.concurrent.ContextService",
          Concurrency.DEFAULT_CONTEXT,
          "jakarta.enterprise.concurrent.ManagedScheduledExecutorService",
          Concurrency.DEFAULT_SCHEDULED_EXECUTOR,
          "jakarta.enterprise.concurrent.ManagedThreadFactory",
          Concurrency.DEFAULT_THREAD_FACTORY,
          "java.util.concurrent.ScheduledExecutorService",
          "",
          "java.util.concurrent.ThreadFactory",
          "",
          "java.util.concurrent.ExecutorService",
          "",
          "java.util.concurrent.Executor",
          "");

  private final List<Slot> slots;
  private final Supplier<Pools> pools;
  private final Container container;

  private ResourceFields(
      InjectionTarget<T> target, List<Slot> slots, Supplier<Pools> pools, Container container) {
    super(target);
    this.slots = slots;
    this.pools = pools;
    this.container = container;
  }

  /** Keeps a servlet container from searching its JNDI for a field's name in vain, and failing. */
  public static void hideFromJndi(ProcessAnnotatedType<?> event) {
    for (AnnotatedField<?> field : event.getAnnotatedType().getFields()) {
      if (isCandidate(field) && isMissingFromJndi(slot(field).name)) {
        event
            .configureAnnotatedType()
            .filterFields(other -> other.getJavaMember().equals(field.getJavaMember()))
            .forEach(same -> same.remove(Resource.class::isInstance));
      }
    }
  }

  private static boolean isMissingFromJndi(String name) {
    return name.startsWith("java:")
        && !name.startsWith("java:comp/env/")
        && Jndi.lookUp("java:comp/env").isPresent()
        && Jndi.lookUp(name).isEmpty();
  }

  private static boolean isCandidate(AnnotatedField<?> field) {
    return !field.isStatic()
        && resourceOf(field) != null
        && fills(field.getBaseType().getTypeName());
  }

  private static @Nullable Resource resourceOf(AnnotatedField<?> field) {
    Resource shown = field.getAnnotation(Resource.class);
    return shown != null ? shown : field.getJavaMember().getAnnotation(Resource.class);
  }

  /** Sees that the fields are filled, and tells {@code used} if one asks for the default pool. */
  public static <T> void fill(
      ProcessInjectionTarget<T> event,
      Supplier<Pools> pools,
      Container container,
      Consumer<String> used) {
    List<Slot> slots = new ArrayList<>();
    for (AnnotatedField<?> field : event.getAnnotatedType().getFields()) {
      if (isCandidate(field)) {
        slots.add(slot(field));
      }
    }
    if (slots.stream().anyMatch(slot -> usesDefaultPool(slot.name))) {
      used.accept(Pools.DEFAULT);
    }
    if (!slots.isEmpty()) {
      event.setInjectionTarget(
          new ResourceFields<>(event.getInjectionTarget(), slots, pools, container));
    }
  }

  private static Slot slot(AnnotatedField<?> field) {
    return new Slot(
        field.getJavaMember(), nameOf(field.getBaseType(), requireNonNull(resourceOf(field))));
  }

  public static boolean fills(String typeName) {
    return DEFAULTS.containsKey(typeName);
  }

  /** The name that a field looks up. */
  public static String nameOf(Type type, Resource resource) {
    String name = resource.lookup().isEmpty() ? resource.name() : resource.lookup();
    return name.isEmpty() ? DEFAULTS.getOrDefault(type.getTypeName(), "") : name;
  }

  public static boolean usesDefaultPool(String name) {
    return name.equals(Concurrency.DEFAULT_EXECUTOR)
        || name.equals(Concurrency.DEFAULT_SCHEDULED_EXECUTOR);
  }

  @Override
  protected void prepare(T made) {
    Object instance = container.asWrapper(made).map(Wrapper::instance).orElse(made);
    for (Slot slot : slots) {
      pools
          .get()
          .lookUp(slot.name)
          .filter(slot::accepts)
          .ifPresent(resource -> slot.set(instance, resource));
    }
  }

  private record Slot(Field field, String name) {
    /** Release 1.0.0 left these two types alone, so a resource of another kind is no failure. */
    boolean accepts(Object resource) {
      return field.getType().isInstance(resource)
          || !Set.of("ManagedScheduledExecutorService", "ManagedThreadFactory")
              .contains(field.getType().getSimpleName());
    }

    void set(Object instance, Object resource) {
      try {
        field.setAccessible(true);
        field.set(instance, resource);
      } catch (IllegalAccessException | IllegalArgumentException unfit) {
        throw new CreationException("Cannot inject " + name + " into " + field, unfit);
      }
    }
  }
}
