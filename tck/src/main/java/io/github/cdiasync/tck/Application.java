package io.github.cdiasync.tck;

import io.github.cdiasync.extension.AsyncExtension;
import jakarta.ejb.Singleton;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.servlet.annotation.WebServlet;
import jakarta.transaction.UserTransaction;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** The components of one archive, as the beans of a Weld SE container with cdi-async. */
final class Application {
  private static final List<Class<? extends Annotation>> COMPONENTS =
      List.of(
          WebServlet.class,
          Stateless.class,
          Singleton.class,
          ApplicationScoped.class,
          RequestScoped.class);

  final ClassLoader loader = Thread.currentThread().getContextClassLoader();

  /** The values of its {@code env-entry} elements, by JNDI name. */
  final Map<String, String> entries;

  private final List<Class<?>> components;
  private final WeldContainer weld;

  Application(List<Class<?>> classes, Map<String, String> entries) {
    this.entries = entries;
    this.components =
        classes.stream()
            .filter(type -> COMPONENTS.stream().anyMatch(type::isAnnotationPresent))
            .toList();
    this.weld =
        new Weld(UUID.randomUUID().toString())
            .disableDiscovery()
            .skipShutdownHook()
            .addExtension(new AsyncExtension())
            .addExtension(new PlainBeans())
            .addExtension(new LookUps(components))
            .addBeanClass(Resources.class)
            .addBeanClasses(components.toArray(Class<?>[]::new))
            .initialize();
  }

  <T> T bean(Class<T> type) {
    return weld.select(type).get();
  }

  /** What a server would have bound to the name. */
  Optional<Object> lookUp(String name) {
    Instance<LookUps.Fields> ours = weld.select(LookUps.Fields.class, NamedLiteral.of(name));
    if (ours.isResolvable()) {
      return ours.get().filled();
    }
    if (name.equals("java:comp/UserTransaction")) {
      return Optional.of(bean(UserTransaction.class));
    }
    if (name.startsWith("java:comp/env/jdbc/")) {
      return Optional.of(bean(DataSource.class));
    }
    return components.stream()
        .filter(type -> name.endsWith("/" + type.getSimpleName()))
        .findFirst()
        .map(this::bean);
  }

  void close() {
    weld.close();
  }
}
