package io.github.cdiasync.extension.internal.model;

import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.Interceptor;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Set;

/**
 * The enabled beans that have no asynchronous method of their own but matter to one.
 *
 * @param injectedExecutors the names of the executors that the application injects
 * @param interceptedProducts the classes that are given to an {@code InterceptionFactory}
 * @param producers the producers that use no such factory
 * @param lookalikes the types of the beans in use in which anything looks asynchronous
 * @param springBeans the beans that have one of Spring's types
 */
public record OtherBeans(
    Set<String> injectedExecutors,
    Set<Class<?>> interceptedProducts,
    List<Producer> producers,
    List<Decorator<?>> decorators,
    List<Interceptor<?>> interceptors,
    List<AnnotatedType<?>> lookalikes,
    List<Bean<?>> springBeans) {

  /** A producer method or field, and the class that it is declared to make. */
  public record Producer(Bean<?> bean, Member member, Class<?> type) {}
}
