package io.github.cdiasync.extension.internal.scan;

import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Looks inside annotations as CDI does for interceptor bindings: inside other bindings, and inside
 * a class's stereotypes. That is narrower than {@link AnnotationReader}, which looks inside any.
 */
public record Bindings(BeanManager beanManager) {

  /** A method's annotations and the bindings that they bring, and then the same for its class. */
  public List<Annotation> effective(
      Collection<Annotation> ofMethod, Collection<Annotation> ofClass) {
    List<Annotation> all = expand(ofMethod, type -> Set.of());
    all.addAll(
        expand(
            ofClass,
            type ->
                beanManager.isStereotype(type)
                    ? beanManager.getStereotypeDefinition(type)
                    : Set.of()));
    return List.copyOf(all);
  }

  /** The bindings anywhere inside an annotation, whether CDI looks there or not. */
  public List<Annotation> within(Annotation outer) {
    return expand(List.of(outer), type -> List.of(type.getAnnotations())).stream()
        .skip(1)
        .filter(inner -> beanManager.isInterceptorBinding(inner.annotationType()))
        .toList();
  }

  private List<Annotation> expand(
      Collection<Annotation> written,
      Function<Class<? extends Annotation>, Collection<Annotation>> insideOthers) {
    List<Annotation> all = new ArrayList<>(written);
    Set<Class<?>> seen = new HashSet<>();
    for (int next = 0; next < all.size(); next++) {
      Class<? extends Annotation> type = all.get(next).annotationType();
      if (type.getName().startsWith("java.") || !seen.add(type)) {
        continue;
      }
      if (beanManager.isInterceptorBinding(type)) {
        beanManager.getInterceptorBindingDefinition(type).stream()
            .filter(inner -> beanManager.isInterceptorBinding(inner.annotationType()))
            .forEach(all::add);
      } else {
        all.addAll(insideOthers.apply(type));
      }
    }
    return all;
  }
}
