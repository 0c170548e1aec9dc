package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.quarkus.internal.Reflected;
import io.quarkus.arc.processor.BeanInfo;
import io.quarkus.arc.processor.BeanResolver;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A bean of a build, as the scan takes it. Its types are raw, and it has no instances. */
class BuiltBean implements Bean<Object> {
  final BeanInfo info;

  private final BeanResolver resolver;
  private final Set<Type> types;
  private final @Nullable Annotated declaration;
  private final Set<Annotation> qualifiers;

  BuiltBean(BeanInfo info, BeanResolver resolver) {
    this.info = info;
    this.resolver = resolver;
    this.types = raw(info.getTypes());
    if (info.isClassBean()) {
      Class<?> type = Loaded.type(info.getBeanClass());
      declaration = Reflected.type(type);
      qualifiers = Loaded.qualifiers(info.getQualifiers(), type);
    } else {
      Member producer = Loaded.member(info.getTarget().orElse(null)).orElse(null);
      declaration = producer == null ? null : Reflected.member(producer);
      qualifiers = Loaded.qualifiers(info.getQualifiers(), (AnnotatedElement) producer);
    }
  }

  static Set<Type> raw(Set<org.jboss.jandex.Type> indexed) {
    return indexed.stream().map(type -> Loaded.type(type.name())).collect(Collectors.toSet());
  }

  /** Does what {@code BeanManager.resolve} would. */
  static @Nullable Bean<?> resolve(Set<?> beans) {
    Map<BeanInfo, BuiltBean> byInfo =
        beans.stream()
            .map(BuiltBean.class::cast)
            .collect(Collectors.toMap(bean -> bean.info, bean -> bean));
    return byInfo.values().stream()
        .findAny()
        .map(any -> byInfo.get(any.resolver.resolveAmbiguity(byInfo.keySet())))
        .orElse(null);
  }

  /** Its class or producer; null for a synthetic bean. */
  @Nullable Annotated declaration() {
    return declaration;
  }

  @Override
  public Class<?> getBeanClass() {
    return Loaded.type(info.getBeanClass());
  }

  @Override
  public Set<Type> getTypes() {
    return types;
  }

  @Override
  public Set<Annotation> getQualifiers() {
    return qualifiers;
  }

  @Override
  public Class<? extends Annotation> getScope() {
    return Loaded.type(info.getScope().getDotName()).asSubclass(Annotation.class);
  }

  @Override
  public @Nullable String getName() {
    return info.getName();
  }

  @Override
  public boolean isAlternative() {
    return info.isAlternative();
  }

  @Override
  public Set<InjectionPoint> getInjectionPoints() {
    return info.getAllInjectionPoints().stream()
        .flatMap(point -> BuiltPoint.of(this, point).stream())
        .collect(Collectors.toSet());
  }

  @Override
  public Set<Class<? extends Annotation>> getStereotypes() {
    return info.getStereotypes().stream()
        .map(stereotype -> Loaded.type(stereotype.getName()).asSubclass(Annotation.class))
        .collect(Collectors.toSet());
  }

  @Override
  public Object create(CreationalContext<Object> creation) {
    throw new UnsupportedOperationException("A build creates no bean");
  }

  @Override
  public void destroy(Object instance, CreationalContext<Object> creation) {
    throw new UnsupportedOperationException("A build creates no bean");
  }

  @Override
  public String toString() {
    return info.toString();
  }
}
