package io.github.cdiasync.quarkus.deployment.internal;

import io.quarkus.arc.processor.InjectionPointInfo;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.Set;

/** An injection point of a build, as the scan takes it. */
record BuiltPoint(
    Bean<?> getBean,
    Member getMember,
    Type getType,
    Set<Annotation> getQualifiers,
    boolean isDelegate)
    implements InjectionPoint {
  /** Empty for one that no field or parameter declares. */
  static Optional<InjectionPoint> of(Bean<?> bean, InjectionPointInfo point) {
    return Loaded.member(point.getAnnotationTarget()).map(member -> of(bean, point, member));
  }

  private static InjectionPoint of(Bean<?> bean, InjectionPointInfo point, Member member) {
    if (member instanceof Field field) {
      Set<Annotation> qualifiers = Loaded.qualifiers(point.getRequiredQualifiers(), field);
      return new BuiltPoint(bean, member, field.getGenericType(), qualifiers, point.isDelegate());
    }
    Parameter parameter = ((Executable) member).getParameters()[point.getPosition()];
    Set<Annotation> qualifiers = Loaded.qualifiers(point.getRequiredQualifiers(), parameter);
    return new BuiltPoint(
        bean, member, parameter.getParameterizedType(), qualifiers, point.isDelegate());
  }

  @Override
  public Annotated getAnnotated() {
    throw new UnsupportedOperationException("No check reads an injection point's annotations");
  }

  @Override
  public boolean isTransient() {
    return getMember instanceof Field && Modifier.isTransient(getMember.getModifiers());
  }
}
