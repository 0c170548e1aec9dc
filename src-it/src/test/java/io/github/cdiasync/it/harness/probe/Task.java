package io.github.cdiasync.it.harness.probe;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.Serializable;

/** What the test JVM asks an application to run. */
@FunctionalInterface
public interface Task extends Serializable {
  Object run(BeanManager beans) throws Throwable;

  static <B> Task onBean(Class<B> type, BeanFunction<B, ?> function) {
    return beans -> {
      Bean<?> bean = beans.resolve(beans.getBeans(type));
      if (bean == null) {
        throw new IllegalArgumentException("The application has no bean of " + type);
      }
      return function.apply(
          type.cast(beans.getReference(bean, type, beans.createCreationalContext(bean))));
    };
  }

  static <B> Task onBeanWithoutResult(Class<B> type, BeanAction<B> action) {
    return onBean(
        type,
        bean -> {
          action.accept(bean);
          return null;
        });
  }
}
