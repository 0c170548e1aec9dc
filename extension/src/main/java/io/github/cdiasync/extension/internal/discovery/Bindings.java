package io.github.cdiasync.extension.internal.discovery;

import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Looks inside annotations as CDI does for interceptor bindings: inside other bindings, and inside
 * a class's stereotypes. That is narrower than {@link MarkReader}, which looks inside any.
 */
public record Bindings(BeanManager beanManager) {

  /** The named annotation on a method, or else on its class, where CDI would heed it. */
  public Optional<Annotation> find(
      String name, Collection<Annotation> ofMethod, Collection<Annotation> ofClass) {
    return Stream.concat(onMethod(ofMethod).stream(), onClass(ofClass).stream())
        .filter(annotation -> annotation.annotationType().getName().equals(name))
        .findFirst();
  }

  /** A method's annotations, then the bindings that they bring, nearest first. */
  private List<Annotation> onMethod(Collection<Annotation> written) {
    return expand(written, type -> Set.of());
  }

  /** The same for a class. */
  private List<Annotation> onClass(Collection<Annotation> written) {
    return expand(
        written,
        type ->
            beanManager.isStereotype(type) ? beanManager.getStereotypeDefinition(type) : Set.of());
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
