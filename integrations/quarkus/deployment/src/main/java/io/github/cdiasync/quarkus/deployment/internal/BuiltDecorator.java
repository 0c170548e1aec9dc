package io.github.cdiasync.quarkus.deployment.internal;

import io.quarkus.arc.processor.BeanResolver;
import io.quarkus.arc.processor.DecoratorInfo;
import jakarta.enterprise.inject.spi.Decorator;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Set;

/** A decorator of a build, as the scan takes it. */
final class BuiltDecorator extends BuiltBean implements Decorator<Object> {
  private final DecoratorInfo decorator;

  BuiltDecorator(DecoratorInfo decorator, BeanResolver resolver) {
    super(decorator, resolver);
    this.decorator = decorator;
  }

  @Override
  public Type getDelegateType() {
    return Loaded.type(decorator.getDelegateType().name());
  }

  @Override
  public Set<Annotation> getDelegateQualifiers() {
    return BuiltPoint.of(this, decorator.getDelegateInjectionPoint()).orElseThrow().getQualifiers();
  }

  @Override
  public Set<Type> getDecoratedTypes() {
    return raw(decorator.getDecoratedTypes());
  }
}
