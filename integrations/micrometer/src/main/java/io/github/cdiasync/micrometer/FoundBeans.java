package io.github.cdiasync.micrometer;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanAttributes;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessManagedBean;
import jakarta.enterprise.inject.spi.ProcessProducerField;
import jakarta.enterprise.inject.spi.ProcessProducerMethod;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The enabled beans of one type, noted as the container announces them: on some servers an
 * extension cannot look up the beans of a WAR. The type goes by name, since its library may be
 * missing.
 */
final class FoundBeans {
  private final String typeName;
  private final Set<Object> enabled = ConcurrentHashMap.newKeySet();
  private final Set<Bean<?>> beans = ConcurrentHashMap.newKeySet();

  FoundBeans(String typeName) {
    this.typeName = typeName;
  }

  void note(ProcessBeanAttributes<?> event) {
    if (event.getAnnotated() != null && hasTheType(event.getBeanAttributes())) {
      enabled.add(keyOf(event.getAnnotated()));
    }
  }

  /** Weld announces a bean that {@code @Specializes} has disabled, but not its attributes. */
  void note(ProcessBean<?> event) {
    Bean<?> bean = event.getBean();
    boolean canBeDisabled =
        event instanceof ProcessManagedBean
            || event instanceof ProcessProducerMethod
            || event instanceof ProcessProducerField;
    if (!(bean instanceof Decorator)
        && hasTheType(bean)
        && (!canBeDisabled || enabled.contains(keyOf(event.getAnnotated())))) {
      beans.add(bean);
    }
  }

  /** A container may show one producer as two objects that are not equal. */
  private static Object keyOf(Annotated annotated) {
    return annotated instanceof AnnotatedMember<?> member ? member.getJavaMember() : annotated;
  }

  private boolean hasTheType(BeanAttributes<?> bean) {
    return bean.getTypes().stream().anyMatch(type -> type.getTypeName().equals(typeName));
  }

  /**
   * The {@code @Default} bean, or else the only one; empty if there is none.
   *
   * @throws AmbiguousResolutionException if several are left
   */
  <T> Optional<T> reference(BeanManager beanManager, Class<T> type) {
    Set<Bean<?>> candidates = new HashSet<>(beans);
    candidates.removeIf(bean -> !bean.getQualifiers().contains(Default.Literal.INSTANCE));
    if (candidates.isEmpty()) {
      candidates.addAll(beans);
    }
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    Bean<?> bean = beanManager.resolve(candidates);
    Object reference =
        beanManager.getReference(bean, type, beanManager.createCreationalContext(bean));
    return Optional.of(type.cast(Objects.requireNonNull(reference, () -> bean + " produced null")));
  }
}
