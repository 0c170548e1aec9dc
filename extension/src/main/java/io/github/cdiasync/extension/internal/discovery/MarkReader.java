package io.github.cdiasync.extension.internal.discovery;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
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
public final class MarkReader {
  public static final String EJB = "jakarta.ejb.Asynchronous";
  public static final String CONCURRENCY = "jakarta.enterprise.concurrent.Asynchronous";
  public static final String JAVA_EE = "javax.ejb.Asynchronous";
  public static final String FAULT_TOLERANCE =
      "org.eclipse.microprofile.faulttolerance.Asynchronous";
  private static final String SPRING = "org.springframework.scheduling.annotation.Async";

  private final BeanManager beanManager;
  private final Set<String> namedLikeAsync;
  private final boolean readsEjb;
  private final boolean readsConcurrency;
  private final Map<Class<? extends Annotation>, Optional<Mark>> composed =
      new ConcurrentHashMap<>();

  public MarkReader(
      BeanManager beanManager, List<String> moreNames, boolean readsEjb, boolean readsConcurrency) {
    this.beanManager = beanManager;
    this.namedLikeAsync = new HashSet<>(moreNames);
    this.namedLikeAsync.add(SPRING);
    this.readsEjb = readsEjb;
    this.readsConcurrency = readsConcurrency;
  }

  /**
   * Whether any of the annotations matters, or only looks as if it did. This runs for every class.
   */
  boolean anyLooksAsynchronous(Iterable<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      String name = annotation.annotationType().getName();
      if (name.equals(JAVA_EE) || name.equals(FAULT_TOLERANCE)) {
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
          || composedMark(annotation.annotationType(), new HashSet<>()).isPresent()) {
        return true;
      }
    }
    return false;
  }

  /** The mark that follows {@code @Async}'s rules. One written directly beats a composed one. */
  Optional<Mark> async(Collection<Annotation> annotations) {
    return async(annotations, new HashSet<>());
  }

  private Optional<Mark> async(Collection<Annotation> annotations, Set<Class<?>> path) {
    return annotations.stream()
        .flatMap(annotation -> Stream.ofNullable(direct(annotation)))
        .reduce(Mark::and)
        .or(
            () ->
                annotations.stream()
                    .flatMap(annotation -> composedMark(annotation.annotationType(), path).stream())
                    .reduce(Mark::and));
  }

  Optional<Mark> ejb(Collection<Annotation> annotations) {
    return annotations.stream().filter(this::isEjb).findAny().map(a -> Mark.of(Mark.Kind.EJB, ""));
  }

  Optional<Mark> concurrency(Collection<Annotation> annotations) {
    return annotations.stream()
        .filter(this::isConcurrency)
        .findAny()
        .flatMap(annotation -> Reflection.member(annotation, "executor", String.class))
        .map(executor -> Mark.of(Mark.Kind.CONCURRENCY, executor));
  }

  List<Annotation> qualifiers(Collection<Annotation> annotations) {
    return annotations.stream().filter(a -> beanManager.isQualifier(a.annotationType())).toList();
  }

  private boolean isEjb(Annotation annotation) {
    return readsEjb && annotation.annotationType().getName().equals(EJB);
  }

  private boolean isConcurrency(Annotation annotation) {
    return readsConcurrency && annotation.annotationType().getName().equals(CONCURRENCY);
  }

  private @Nullable Mark direct(Annotation annotation) {
    if (annotation instanceof Async async) {
      return Mark.of(async);
    }
    if (annotation instanceof AsyncQualified binding) {
      return Mark.of(binding);
    }
    String name = annotation.annotationType().getName();
    if (namedLikeAsync.contains(name) || namedLikeAsync.contains(name.replace('$', '.'))) {
      return Mark.of(
          Mark.Kind.ASYNC, Reflection.member(annotation, "value", String.class).orElse(""));
    }
    return null;
  }

  private Optional<Mark> composedMark(Class<? extends Annotation> type, Set<Class<?>> path) {
    Optional<Mark> mark = composed.get(type);
    if (mark != null) {
      return mark;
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
    mark = async(meta, path).map(found -> found.withQualifiers(qualifiers));
    path.remove(type);
    if (path.isEmpty()) {
      composed.put(type, mark);
    }
    return mark;
  }
}
