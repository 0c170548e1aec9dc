package io.github.cdiasync.quarkus.deployment.internal;

import io.quarkus.arc.processor.ObserverInfo;
import jakarta.enterprise.event.Reception;
import jakarta.enterprise.event.TransactionPhase;
import jakarta.enterprise.inject.spi.ObserverMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.Parameter;
import java.lang.reflect.Type;
import java.util.Set;

/** An observer method of a build, as the scan takes it. */
record BuiltObserver(ObserverInfo info, Parameter event) implements ObserverMethod<Object> {
  @Override
  public Class<?> getBeanClass() {
    return Loaded.type(info.getBeanClass());
  }

  @Override
  public Type getObservedType() {
    return event.getParameterizedType();
  }

  @Override
  public Set<Annotation> getObservedQualifiers() {
    return Loaded.qualifiers(info.getQualifiers(), event);
  }

  @Override
  public Reception getReception() {
    return info.getReception();
  }

  @Override
  public TransactionPhase getTransactionPhase() {
    return info.getTransactionPhase();
  }

  @Override
  public boolean isAsync() {
    return info.isAsync();
  }
}
