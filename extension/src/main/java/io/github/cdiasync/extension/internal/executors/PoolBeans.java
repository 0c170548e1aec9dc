package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.managed.Concurrency.Service;
import io.github.cdiasync.extension.internal.managed.ExecutorDefinition;
import io.github.cdiasync.extension.internal.spi.Environment;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import jakarta.inject.Singleton;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Type;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Executor;

/**
 * Makes the pools injectable. They are singletons, since a client proxy would hide that an executor
 * is ours.
 */
public final class PoolBeans {
  private PoolBeans() {}

  /** Adds the named pools and, where no server does, the default and the defined resources. */
  public static void add(AfterBeanDiscovery discovery, Environment environment, Pools pools) {
    BeanManager beanManager = environment.beanManager();
    BeanCatalog beans = environment.beans();
    Platform platform = environment.platform();
    addNamed(discovery, beanManager, pools, beans, platform);
    if (platform.isStandalone()) {
      addDefined(discovery, pools, beans);
      String id = DefaultBean.idOf(Concurrency.DEFAULT_EXECUTOR);
      discovery.addBean(
          new DefaultBean(
              Concurrency.DEFAULT_EXECUTOR,
              Singleton.class,
              pools.concurrency().executorTypes(),
              beans,
              () -> pools.get(Pools.DEFAULT).asBean(beanManager, id)));
    }
  }

  /**
   * Adds a bean for each pool whose name no bean has. They lack {@code @Default}, so adding one
   * makes no injection point ambiguous, and they have no EL name, which could clash with any bean.
   */
  private static void addNamed(
      AfterBeanDiscovery discovery,
      BeanManager beanManager,
      Pools pools,
      BeanCatalog beans,
      Platform platform) {
    Set<String> names = new TreeSet<>(pools.configured());
    names.removeIf(name -> !pools.jndiName(name).isEmpty());
    if (platform.isStandalone()) {
      names.add(Pools.DEFAULT);
    }
    beans.ofType(Executor.class).stream().map(ExecutorBeans::nameOf).forEach(names::remove);
    for (String name : names) {
      String id = PoolBeans.class.getName() + "#" + name;
      discovery
          .addBean()
          .id(id)
          .beanClass(PoolBeans.class)
          .types(new HashSet<Type>(pools.concurrency().executorTypes()))
          .addType(Object.class)
          .qualifiers(NamedLiteral.of(name), Any.Literal.INSTANCE, new Marker())
          .scope(Singleton.class)
          .createWith(creation -> pools.get(name).asBean(beanManager, id));
    }
  }

  /** A definition with qualifiers is a bean of the application's, which methods can choose. */
  private static void addDefined(AfterBeanDiscovery discovery, Pools pools, BeanCatalog beans) {
    List<Class<?>> types = pools.concurrency().executorTypes();
    Class<?> managed = types.get(types.size() - 1);
    for (ExecutorDefinition defined : pools.concurrency().definedExecutors().values()) {
      addQualified(
          discovery,
          defined.declarer(),
          new Service(
              defined.name(), managed, defined.qualifiers(), () -> pools.defined(defined.name())));
    }
    List<Service> contexts = pools.concurrency().contextServices(() -> pools.get(Pools.DEFAULT));
    contexts.forEach(service -> addQualified(discovery, Service.class, service));
    for (Service service : contexts) {
      if (service.name().equals(Concurrency.DEFAULT_CONTEXT)) {
        discovery.addBean(
            new DefaultBean(
                service.name(),
                ApplicationScoped.class,
                List.of(service.type()),
                beans,
                service.instance()));
      }
    }
  }

  private static void addQualified(AfterBeanDiscovery discovery, Class<?> owner, Service service) {
    if (!service.qualifiers().isEmpty()) {
      discovery
          .addBean()
          .id(PoolBeans.class.getName() + "#" + service.name())
          .beanClass(owner)
          .types(service.type(), Object.class)
          .qualifiers(new HashSet<>(service.qualifiers()))
          .scope(ApplicationScoped.class)
          .createWith(creation -> service.instance().get());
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
