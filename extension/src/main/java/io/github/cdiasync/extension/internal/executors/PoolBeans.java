package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.managed.Concurrency.Service;
import io.github.cdiasync.extension.internal.managed.ExecutorDefinition;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.internal.context.TransactionIsolation;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Makes the pools injectable. They are singletons, since a client proxy would hide that an executor
 * is ours.
 */
public final class PoolBeans {
  private PoolBeans() {}

  /** Adds the named pools and, where no server does, the default and the defined resources. */
  public static void add(Additions additions, Environment environment, Pools pools) {
    addNamed(additions, environment, pools);
    if (environment.platform().isStandalone()) {
      addDefined(additions, pools, environment.beans());
      // For contextual proxies that have been serialised.
      additions.bean(
          OwnBean.of(
              TransactionIsolation.class, () -> pools.get(Pools.DEFAULT).context().isolation()));
      String id = idOf(Concurrency.DEFAULT_EXECUTOR);
      additions.bean(
          unqualified(
              id,
              Singleton.class,
              pools.concurrency().executorTypes(),
              environment.beans(),
              () -> pools.get(Pools.DEFAULT).asBean(environment.beanManager(), id)));
    }
  }

  /**
   * Adds a bean for each pool whose name no bean has. They lack {@code @Default}, so adding one
   * makes no injection point ambiguous, and they have no EL name, which could clash with any bean.
   */
  private static void addNamed(Additions additions, Environment environment, Pools pools) {
    Set<String> names = new TreeSet<>(pools.configured());
    names.removeIf(name -> !pools.jndiName(name).isEmpty());
    if (environment.platform().isStandalone()) {
      names.add(Pools.DEFAULT);
    }
    environment.beans().ofType(Executor.class).stream()
        .map(ExecutorBeans::nameOf)
        .forEach(names::remove);
    for (String name : names) {
      additions.bean(
          new OwnBean(
              idOf(name),
              PoolBeans.class,
              Singleton.class,
              List.of(NamedLiteral.of(name), new Marker()),
              pools.concurrency()::executorTypes,
              () -> pools.get(name).asBean(environment.beanManager(), idOf(name))));
    }
  }

  /** A definition with qualifiers is a bean of the application's, which methods can choose. */
  private static void addDefined(Additions additions, Pools pools, BeanCatalog beans) {

    for (ExecutorDefinition defined : pools.concurrency().definedExecutors().values()) {
      addQualified(
          additions,
          beans,
          defined.declarer(),
          new Service(
              defined.name(),
              pools.concurrency().typeOf(defined),
              defined.qualifiers(),
              () -> pools.defined(defined.name())));
    }
    for (Service service : pools.services()) {
      addQualified(additions, beans, Service.class, service);
      if (Concurrency.DEFAULTS.contains(service.name())) {
        additions.bean(
            unqualified(
                idOf(service.name()),
                ApplicationScoped.class,
                List.of(service.type()),
                beans,
                service.instance()));
      }
    }
  }

  /** The bean gives its type up to one of the application's that has the same qualifiers. */
  private static void addQualified(
      Additions additions, BeanCatalog others, Class<?> owner, Service service) {
    if (!service.qualifiers().isEmpty()) {
      boolean taken =
          others.ofType(service.type()).stream()
              .filter(
                  bean -> !(bean instanceof OwnBean) && bean.getTypes().contains(service.type()))
              .anyMatch(bean -> bean.getQualifiers().containsAll(service.qualifiers()));
      additions.bean(
          new OwnBean(
              idOf(service.name()),
              owner,
              ApplicationScoped.class,
              service.qualifiers(),
              () -> taken ? List.of() : List.of(service.type()),
              service.instance()));
    }
  }

  /**
   * A bean that has only those of the offered types which no other unqualified bean has, and so
   * makes no injection point ambiguous.
   */
  private static OwnBean unqualified(
      String id,
      Class<? extends Annotation> scope,
      List<Class<?>> offered,
      BeanCatalog others,
      Supplier<?> instance) {
    return new OwnBean(
        id,
        PoolBeans.class,
        scope,
        List.of(),
        () -> offered.stream().filter(type -> isFree(type, others)).toList(),
        instance);
  }

  private static boolean isFree(Class<?> type, BeanCatalog others) {
    return others.ofType(type).stream()
        .filter(bean -> bean.getTypes().contains(type))
        .flatMap(bean -> bean.getQualifiers().stream())
        .noneMatch(Default.class::isInstance);
  }

  private static String idOf(String name) {
    return PoolBeans.class.getName() + "#" + name;
  }

  /** A qualifier besides {@code @Named} is what keeps CDI from adding {@code @Default}. */
  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Built {}

  private static final class Marker extends AnnotationLiteral<Built> implements Built {
    private static final long serialVersionUID = 1L;
  }
}
