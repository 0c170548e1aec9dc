package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;

/** What the application's injection points tell about pools and about intercepted products. */
final class InjectionPoints {
  private final Set<String> executorNames = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> products = ConcurrentHashMap.newKeySet();

  private final Set<Class<?>> produced = ConcurrentHashMap.newKeySet();

  void note(InjectionPoint point) {
    Class<?> type = Reflection.rawType(point.getType());
    if (point.getType() instanceof ParameterizedType generic) {
      Class<?> argument = Reflection.rawType(generic.getActualTypeArguments()[0]);
      if (type == InterceptionFactory.class) {
        products.add(argument);
      } else if (Provider.class.isAssignableFrom(type)) {
        type = argument;
      }
    }
    if (Executor.class.isAssignableFrom(type)) {
      point.getQualifiers().forEach(qualifier -> noteExecutor(qualifier, point));
    }
  }

  private void noteExecutor(Annotation qualifier, InjectionPoint point) {
    if (qualifier instanceof Named named) {
      executorNames.add(named.value().isEmpty() ? point.getMember().getName() : named.value());
    } else if (qualifier instanceof Default) {
      executorNames.add(Pools.DEFAULT);
    }
  }

  /** Notes a pool that is injected in another way than by CDI. */
  void notePool(String name) {
    executorNames.add(name);
  }

  /** Notes the class of what a producer makes, unless it has that intercepted. */
  void noteProducer(Bean<?> producer, Type type) {
    if (producer.getInjectionPoints().stream()
        .noneMatch(point -> Reflection.rawType(point.getType()) == InterceptionFactory.class)) {
      produced.add(Reflection.rawType(type));
    }
  }

  Set<Class<?>> produced() {
    return produced;
  }

  Set<String> executorNames() {
    return executorNames;
  }

  Set<Class<?>> products() {
    return products;
  }
}
