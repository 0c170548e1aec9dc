package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Companions;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Knows which annotations make a method asynchronous, directly or through other annotations. */
final class AnnotationReader {

  private final BeanManager beanManager;
  private final Set<String> namedLikeAsync;
  private final boolean readsEjb;
  private final boolean readsConcurrency;
  private final Map<Class<? extends Annotation>, Optional<AsyncAnnotation>> composed =
      new ConcurrentHashMap<>();

  private final Map<Class<?>, Boolean> companions = new ConcurrentHashMap<>();

  AnnotationReader(
      BeanManager beanManager, List<String> moreNames, boolean readsEjb, boolean readsConcurrency) {
    this.beanManager = beanManager;
    this.namedLikeAsync = new HashSet<>(moreNames);
    this.namedLikeAsync.add(AsyncAnnotation.SPRING);
    this.readsEjb = readsEjb;
    this.readsConcurrency = readsConcurrency;
  }

  /**
   * Whether any of the annotations matters, or only looks as if it did. This runs for every class.
   */
  boolean anyLooksAsynchronous(Iterable<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      String name = annotation.annotationType().getName();
      if (name.equals(AsyncAnnotation.JAVA_EE)
          || name.equals(AsyncAnnotation.FAULT_TOLERANCE)
          || AsyncAnnotation.SPRING_ONLY.containsKey(name)) {
        return true;
      }
    }
    return anyMatters(annotations);
  }

  /** Whether any of the annotations means something to us. */
  boolean anyMatters(Iterable<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      if (direct(annotation) != null
          || isEjb(annotation)
          || isConcurrency(annotation)
          || isCompanion(annotation)
          || composed(annotation.annotationType(), new HashSet<>()).isPresent()) {
        return true;
      }
    }
    return false;
  }

  /**
   * The annotation that follows {@code @Async}'s rules. One written directly beats a composed one.
   */
  Optional<AsyncAnnotation> async(Collection<Annotation> annotations) {
    return async(annotations, new HashSet<>());
  }

  private Optional<AsyncAnnotation> async(Collection<Annotation> annotations, Set<Class<?>> path) {
    return annotations.stream()
        .flatMap(annotation -> Stream.ofNullable(direct(annotation)))
        .reduce(AsyncAnnotation::and)
        .or(
            () ->
                annotations.stream()
                    .flatMap(annotation -> composed(annotation.annotationType(), path).stream())
                    .reduce(AsyncAnnotation::and));
  }

  Optional<AsyncAnnotation> ejb(Collection<Annotation> annotations) {
    return annotations.stream()
        .filter(this::isEjb)
        .findAny()
        .map(a -> AsyncAnnotation.of(AsyncAnnotation.Kind.EJB, ""));
  }

  Optional<AsyncAnnotation> concurrency(Collection<Annotation> annotations) {
    return annotations.stream()
        .filter(this::isConcurrency)
        .findAny()
        .flatMap(annotation -> Reflection.member(annotation, "executor", String.class))
        .map(executor -> AsyncAnnotation.of(AsyncAnnotation.Kind.CONCURRENCY, executor));
  }

  List<Annotation> qualifiers(Collection<Annotation> annotations) {
    return annotations.stream().filter(a -> beanManager.isQualifier(a.annotationType())).toList();
  }

  /**
   * Whether it is {@code Retry}, {@code Schedule} or {@code Durable}, or has one of them inside.
   */
  private boolean isCompanion(Annotation annotation) {
    Boolean known = companions.get(annotation.annotationType());
    if (known == null) {
      known = Companions.implyAsync(List.of(annotation));
      companions.put(annotation.annotationType(), known);
    }
    return known;
  }

  private boolean isEjb(Annotation annotation) {
    return readsEjb && annotation.annotationType().getName().equals(AsyncAnnotation.EJB);
  }

  private boolean isConcurrency(Annotation annotation) {
    return readsConcurrency
        && annotation.annotationType().getName().equals(AsyncAnnotation.CONCURRENCY);
  }

  private @Nullable AsyncAnnotation direct(Annotation annotation) {
    if (annotation instanceof Async async) {
      return AsyncAnnotation.of(async);
    }
    if (annotation instanceof AsyncQualified binding) {
      return AsyncAnnotation.of(binding);
    }
    String name = annotation.annotationType().getName();
    if (namedLikeAsync.contains(name) || namedLikeAsync.contains(name.replace('$', '.'))) {
      return AsyncAnnotation.of(
          AsyncAnnotation.Kind.ASYNC,
          Reflection.member(annotation, "value", String.class).orElse(""));
    }
    return null;
  }

  private Optional<AsyncAnnotation> composed(Class<? extends Annotation> type, Set<Class<?>> path) {
    Optional<AsyncAnnotation> asked = composed.get(type);
    if (asked != null) {
      return asked;
    }
    if (type.getName().startsWith("java.") || !path.add(type)) {
      return Optional.empty();
    }
    // Another extension may have given a stereotype annotations that reflection cannot see.
    Set<Annotation> meta = new LinkedHashSet<>(List.of(type.getAnnotations()));
    if (beanManager.isStereotype(type)) {
      meta.addAll(beanManager.getStereotypeDefinition(type));
    }
    List<Annotation> qualifiers = new ArrayList<>(qualifiers(meta));
    if (beanManager.isStereotype(type)) {
      qualifiers.removeIf(Named.class::isInstance); // That one names the bean.
    }
    asked = async(meta, path).map(found -> found.withQualifiers(qualifiers));
    path.remove(type);
    if (path.isEmpty()) {
      composed.put(type, asked);
    }
    return asked;
  }
}
