package io.github.cdiasync.extension.internal.support;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.PassivationCapable;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bean of the library's. Its instance is made elsewhere, and stops with the engine. */
public final class OwnBean implements Bean<Object>, PassivationCapable {
  private final String id;
  private final Class<?> owner;
  private final Class<? extends Annotation> scope;
  private final Set<Annotation> qualifiers = new HashSet<>(Set.of(Any.Literal.INSTANCE));
  private final Supplier<List<Class<?>>> types;
  private final Supplier<?> instance;

  /** The types are asked for each time, so they can depend on beans that are announced later. */
  public OwnBean(
      String id,
      Class<?> owner,
      Class<? extends Annotation> scope,
      List<Annotation> qualifiers,
      Supplier<List<Class<?>>> types,
      Supplier<?> instance) {
    this.id = id;
    this.owner = owner;
    this.scope = scope;
    this.qualifiers.addAll(qualifiers.isEmpty() ? List.of(Default.Literal.INSTANCE) : qualifiers);
    this.types = types;
    this.instance = instance;
  }

  /** An application-scoped bean with no qualifier, whose id is the name of its first type. */
  public static <T> OwnBean of(Class<T> type, Supplier<T> instance, Class<?>... moreTypes) {
    List<Class<?>> types = new ArrayList<>(List.of(moreTypes));
    types.add(type);
    return new OwnBean(
        type.getName(), type, ApplicationScoped.class, List.of(), () -> types, instance);
  }

  public Object instance() {
    return instance.get();
  }

  @Override
  public Set<Type> getTypes() {
    Set<Type> all = new HashSet<>(types.get());
    all.add(Object.class);
    return all;
  }

  @Override
  public Set<Annotation> getQualifiers() {
    return qualifiers;
  }

  @Override
  public Object create(CreationalContext<Object> creation) {
    return instance();
  }

  @Override
  public void destroy(Object made, CreationalContext<Object> creation) {
    creation.release();
  }

  @Override
  public Class<?> getBeanClass() {
    return owner;
  }

  @Override
  public Set<InjectionPoint> getInjectionPoints() {
    return Set.of();
  }

  @Override
  public Class<? extends Annotation> getScope() {
    return scope;
  }

  @Override
  public @Nullable String getName() {
    return null;
  }

  @Override
  public Set<Class<? extends Annotation>> getStereotypes() {
    return Set.of();
  }

  @Override
  public boolean isAlternative() {
    return false;
  }

  @Override
  public String getId() {
    return id;
  }

  @Override
  public String toString() {
    return "cdi-async's " + id;
  }
}
