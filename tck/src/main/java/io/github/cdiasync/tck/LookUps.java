package io.github.cdiasync.tck;

import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedThreadFactoryDefinition;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.lang.annotation.Annotation;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The TCK looks Concurrency's resources up in JNDI, and cdi-async gives them to {@code @Resource}
 * fields. So each name gets a bean with such a field, and each look-up makes an instance.
 */
public class LookUps implements Extension {
  private final Map<String, Class<?>> types =
      new HashMap<>(
          Map.of(
              "java:comp/DefaultContextService", ContextService.class,
              "java:comp/DefaultManagedExecutorService", Executor.class,
              "java:comp/DefaultManagedScheduledExecutorService", Executor.class,
              "java:comp/DefaultManagedThreadFactory", ThreadFactory.class));

  LookUps(List<Class<?>> classes) {
    for (Class<?> type : classes) {
      note(
          type,
          ContextServiceDefinition.class,
          ContextServiceDefinition::name,
          ContextService.class);
      note(type, ManagedExecutorDefinition.class, ManagedExecutorDefinition::name, Executor.class);
      note(
          type,
          ManagedScheduledExecutorDefinition.class,
          ManagedScheduledExecutorDefinition::name,
          Executor.class);
      note(
          type,
          ManagedThreadFactoryDefinition.class,
          ManagedThreadFactoryDefinition::name,
          ThreadFactory.class);
    }
  }

  private <A extends Annotation> void note(
      Class<?> declarer, Class<A> definition, Function<A, String> name, Class<?> type) {
    Stream.of(declarer.getAnnotationsByType(definition))
        .map(name)
        .forEach(defined -> types.put(defined, type));
  }

  void add(@Observes BeforeBeanDiscovery event) {
    types.forEach(
        (name, type) ->
            event
                .addAnnotatedType(Fields.class, name)
                .add(NamedLiteral.of(name))
                .filterFields(field -> field.getBaseType() == type)
                .forEach(field -> field.add(resource(name))));
  }

  private static Annotation resource(String name) {
    return (Annotation)
        Proxy.newProxyInstance(
            LookUps.class.getClassLoader(),
            new Class<?>[] {Resource.class},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "annotationType" -> Resource.class;
                  case "lookup", "toString" -> name;
                  case "hashCode" -> System.identityHashCode(proxy);
                  case "equals" -> proxy == arguments[0];
                  default -> method.getDefaultValue();
                });
  }

  /** One of these fields gets the annotation. */
  static class Fields {
    @Nullable ContextService contexts;
    @Nullable Executor executor;
    @Nullable ThreadFactory threads;

    Optional<Object> filled() {
      return Stream.<Object>of(contexts, executor, threads).filter(Objects::nonNull).findFirst();
    }
  }
}
