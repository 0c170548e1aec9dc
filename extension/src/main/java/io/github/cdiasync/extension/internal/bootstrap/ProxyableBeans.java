package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.extension.internal.executors.PoolBeans;
import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.util.AnnotationLiteral;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Adds the Concurrency resources to a container that makes a client proxy from the bean class, and
 * not from the bean's types. Each such bean has one interface, which becomes its bean class.
 */
record ProxyableBeans(Additions container) implements Additions {
  @Override
  public void bean(OwnBean bean) {
    List<Class<?>> interfaces = interfacesOf(bean);
    if (bean.getScope() != ApplicationScoped.class || interfaces.isEmpty()) {
      container.bean(bean);
      return;
    }
    List<Annotation> qualifiers = new ArrayList<>(bean.getQualifiers());
    if (bean.getBeanClass() == PoolBeans.class) {
      qualifiers.add(new Built()); // The scan can no longer know it by its class.
    }
    container.bean(
        new OwnBean(
            bean.getId(),
            interfaces.get(0),
            bean.getScope(),
            qualifiers,
            () -> interfacesOf(bean),
            bean::instance));
  }

  private static List<Class<?>> interfacesOf(OwnBean bean) {
    return bean.getTypes().stream()
        .<Class<?>>map(Reflection::rawType)
        .filter(Class::isInterface)
        .toList();
  }

  @Override
  public void observer(
      Class<?> owner,
      Class<?> type,
      Set<Annotation> qualifiers,
      int priority,
      Consumer<Object> action) {
    container.observer(owner, type, qualifiers, priority, action);
  }

  private static final class Built extends AnnotationLiteral<PoolBeans.Built>
      implements PoolBeans.Built {
    private static final long serialVersionUID = 1L;
  }
}
