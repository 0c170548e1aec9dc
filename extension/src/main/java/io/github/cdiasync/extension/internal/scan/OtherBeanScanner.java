package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.model.OtherBeans;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.inject.Named;
import jakarta.inject.Provider;
import java.lang.annotation.Annotation;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Collects the {@link OtherBeans}. */
final class OtherBeanScanner {
  private final Set<String> injectedExecutors = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> interceptedProducts = ConcurrentHashMap.newKeySet();
  private final Queue<OtherBeans.Producer> producers = new ConcurrentLinkedQueue<>();
  private final Queue<Decorator<?>> decorators = new ConcurrentLinkedQueue<>();
  private final Queue<Interceptor<?>> interceptors = new ConcurrentLinkedQueue<>();
  private final Queue<Bean<?>> springBeans = new ConcurrentLinkedQueue<>();
  private final Map<Class<?>, AnnotatedType<?>> lookalikeTypes = new ConcurrentHashMap<>();
  private final Map<Bean<?>, AnnotatedType<?>> lookalikeBeans = new ConcurrentHashMap<>();

  void noteLookalike(AnnotatedType<?> type) {
    lookalikeTypes.put(type.getJavaClass(), type);
  }

  /** Takes each enabled bean that is not synthetic. */
  void note(Bean<?> bean, @Nullable Annotated annotated) {
    for (Type type : bean.getTypes()) {
      if (Reflection.rawType(type).getName().startsWith("org.springframework.")) {
        springBeans.add(bean);
      }
    }
    AnnotatedType<?> lookalike = lookalikeTypes.get(bean.getBeanClass());
    if (annotated instanceof AnnotatedMember<?> member) {
      if (!Reflection.injects(bean, InterceptionFactory.class)) {
        Class<?> type = Reflection.rawType(member.getBaseType());
        producers.add(new OtherBeans.Producer(bean, member.getJavaMember(), type));
      }
    } else if (bean instanceof Decorator<?> decorator) {
      decorators.add(decorator);
    } else if (bean instanceof Interceptor<?> interceptor) {
      interceptors.add(interceptor);
    } else if (lookalike != null) {
      lookalikeBeans.put(bean, lookalike);
    }
  }

  void note(InjectionPoint point) {
    Class<?> type = Reflection.rawType(point.getType());
    if (point.getType() instanceof ParameterizedType generic) {
      Class<?> argument = Reflection.rawType(generic.getActualTypeArguments()[0]);
      if (type == InterceptionFactory.class) {
        interceptedProducts.add(argument);
      } else if (Provider.class.isAssignableFrom(type)) {
        type = argument;
      }
    }
    if (Executor.class.isAssignableFrom(type)) {
      for (Annotation qualifier : point.getQualifiers()) {
        if (qualifier instanceof Named named) {
          noteInjectedExecutor(
              named.value().isEmpty() ? point.getMember().getName() : named.value());
        } else if (qualifier instanceof Default) {
          noteInjectedExecutor(Pools.DEFAULT);
        }
      }
    }
  }

  void noteInjectedExecutor(String name) {
    injectedExecutors.add(name);
  }

  OtherBeans finish(Predicate<Bean<?>> unused) {
    lookalikeBeans.keySet().removeIf(unused);
    return new OtherBeans(
        Set.copyOf(injectedExecutors),
        Set.copyOf(interceptedProducts),
        List.copyOf(producers),
        List.copyOf(decorators),
        List.copyOf(interceptors),
        List.copyOf(lookalikeBeans.values()),
        List.copyOf(springBeans));
  }
}
