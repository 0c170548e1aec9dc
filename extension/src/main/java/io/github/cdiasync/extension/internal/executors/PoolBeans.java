package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.server.Platform;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;

/** Makes the pools injectable. */
public final class PoolBeans {
  private PoolBeans() {}

  /**
   * Adds a bean for each pool whose name no bean has. They lack {@code @Default}, so adding one
   * makes no injection point ambiguous, and they have no EL name, which could clash with any bean.
   */
  public static void add(
      AfterBeanDiscovery discovery, Pools pools, BeanCatalog beans, Platform platform) {
    Set<String> names = new TreeSet<>(pools.configured());
    names.removeIf(name -> !pools.jndiName(name).isEmpty());
    if (platform.isStandalone()) {
      names.add(Pools.DEFAULT);
    }
    beans.ofType(Executor.class).stream().map(ExecutorBeans::nameOf).forEach(names::remove);
    for (String name : names) {
      discovery
          .addBean()
          .id(PoolBeans.class.getName() + "#" + name)
          .beanClass(PoolBeans.class)
          .types(Object.class, Executor.class, ExecutorService.class)
          .qualifiers(NamedLiteral.of(name), Any.Literal.INSTANCE, new Marker())
          .scope(Singleton.class)
          .createWith(creation -> pools.get(name));
    }
  }

  /** A qualifier besides {@code @Named} is what keeps CDI from adding {@code @Default}. */
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Built {}

  private static final class Marker extends AnnotationLiteral<Built> implements Built {
    private static final long serialVersionUID = 1L;
  }
}
