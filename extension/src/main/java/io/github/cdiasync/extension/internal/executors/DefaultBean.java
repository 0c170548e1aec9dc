package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.PassivationCapable;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An unqualified bean that has only those of its types which no other unqualified bean has, and so
 * makes no injection point ambiguous. The types are worked out when the container asks, since the
 * beans of other extensions are announced only after this one has been added.
 */
final class DefaultBean implements Bean<Object>, PassivationCapable {
  private final String name;
  private final Class<? extends Annotation> scope;
  private final List<Class<?>> offered;
  private final BeanCatalog others;
  private final Supplier<?> instance;

  DefaultBean(
      String name,
      Class<? extends Annotation> scope,
      List<Class<?>> offered,
      BeanCatalog others,
      Supplier<?> instance) {
    this.name = name;
    this.scope = scope;
    this.offered = offered;
    this.others = others;
    this.instance = instance;
  }

  @Override
  public Set<Type> getTypes() {
    Set<Type> types = new HashSet<>(Set.of(Object.class));
    offered.stream().filter(this::isFree).forEach(types::add);
    return types;
  }

  private boolean isFree(Class<?> type) {
    return others.ofType(type).stream()
        .filter(bean -> bean.getTypes().contains(type))
        .flatMap(bean -> bean.getQualifiers().stream())
        .noneMatch(Default.class::isInstance);
  }

  @Override
  public Set<Annotation> getQualifiers() {
    return Set.of(Default.Literal.INSTANCE, Any.Literal.INSTANCE);
  }

  @Override
  public Object create(CreationalContext<Object> creation) {
    return instance.get();
  }

  /** The pools stop with the engine. */
  @Override
  public void destroy(Object pool, CreationalContext<Object> creation) {
    creation.release();
  }

  @Override
  public Class<?> getBeanClass() {
    return PoolBeans.class;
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
    return idOf(name);
  }

  static String idOf(String name) {
    return DefaultBean.class.getName() + "#" + name;
  }

  @Override
  public String toString() {
    return "cdi-async's " + name;
  }
}
