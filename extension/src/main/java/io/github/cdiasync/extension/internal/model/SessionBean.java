package io.github.cdiasync.extension.internal.model;

import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.SessionBeanType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.stream.Stream;

/** An EJB as its container has shown it to CDI. */
public record SessionBean(String name, SessionBeanType type, Bean<?> bean) {
  /** The method as callers see it; empty if none of the bean's local views has it. */
  public Optional<LocalView> viewOf(Declaration declared, int poolSize) {
    return Stream.concat(Stream.of(declared.method()), declared.overridden().stream())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .filter(method -> hasType(method.getDeclaringClass()))
        .findFirst()
        .map(method -> new LocalView(bean, method, instances(poolSize) / 2));
  }

  /** How many instances can be in use before callers wait, given the server's size of a pool. */
  public int instances(int poolSize) {
    return type == SessionBeanType.STATELESS ? poolSize : 0;
  }

  private boolean hasType(Class<?> wanted) {
    return bean.getTypes().stream().map(Reflection::rawType).anyMatch(wanted::isAssignableFrom);
  }

  /**
   * A method that can be invoked on a reference to a session bean.
   *
   * @param mostBodies how many bodies may hold one of the bean's pooled instances, which callers
   *     need too; 0 for any number
   */
  public record LocalView(Bean<?> bean, Method method, int mostBodies) {}
}
