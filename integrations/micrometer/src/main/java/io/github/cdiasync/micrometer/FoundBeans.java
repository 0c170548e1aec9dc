package io.github.cdiasync.micrometer;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Decorator;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The beans of one type, noted as the container announces them: on some servers an extension cannot
 * look up the beans of a WAR. The type goes by name, since its library may be missing.
 */
final class FoundBeans {
  private final String typeName;
  private final Set<Bean<?>> beans = ConcurrentHashMap.newKeySet();

  FoundBeans(String typeName) {
    this.typeName = typeName;
  }

  void note(Bean<?> bean) {
    if (!(bean instanceof Decorator)
        && bean.getTypes().stream().anyMatch(type -> type.getTypeName().equals(typeName))) {
      beans.add(bean);
    }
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
