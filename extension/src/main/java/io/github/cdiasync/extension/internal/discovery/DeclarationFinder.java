package io.github.cdiasync.extension.internal.discovery;

import io.github.cdiasync.Async;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Decides which annotation, if any, each method of a class follows. The nearest wins whole: the
 * method's, an overridden method's, the class's, a supertype's.
 */
public final class DeclarationFinder {
  private final MarkReader marks;
  private final Bindings bindings;
  private final Map<Class<?>, Boolean> markedSupertypes = new ConcurrentHashMap<>();

  public DeclarationFinder(MarkReader marks, Bindings bindings) {
    this.marks = marks;
    this.bindings = bindings;
  }

  /** The marked methods of a class, valid or not, and the hierarchy in which they were found. */
  public record Found(Hierarchy hierarchy, Map<AnnotatedMethod<?>, Declaration> methods) {}

  /** Empty if no method is marked, which for most classes it finds quickly. */
  public Optional<Found> find(AnnotatedType<?> type) {
    if (!mayHaveMarks(type)) {
      return Optional.empty();
    }
    Hierarchy hierarchy = new Hierarchy(type.getJavaClass());
    Map<AnnotatedMethod<?>, Declaration> found = new LinkedHashMap<>();
    type.getMethods().stream()
        .filter(method -> !method.getJavaMember().isSynthetic())
        .filter(method -> !hierarchy.isOverridden(method.getJavaMember()))
        .sorted(Comparator.comparing(method -> method.getJavaMember().toString()))
        .forEach(method -> declare(type, method, hierarchy).ifPresent(d -> found.put(method, d)));
    return found.isEmpty() ? Optional.empty() : Optional.of(new Found(hierarchy, found));
  }

  /** The same, without what the type inherits. */
  public Optional<Found> findWrittenOn(AnnotatedType<?> type) {
    Optional<Found> all = find(type);
    if (all.isEmpty() || marks.anyMatters(notInherited(type))) {
      return all;
    }
    Map<AnnotatedMethod<?>, Declaration> own = new LinkedHashMap<>(all.get().methods());
    own.keySet()
        .removeIf(
            method ->
                method.getJavaMember().getDeclaringClass() != type.getJavaClass()
                    || !marks.anyMatters(method.getAnnotations()));
    return own.isEmpty() ? Optional.empty() : Optional.of(new Found(all.get().hierarchy(), own));
  }

  /** A quick test that rules out most classes: nothing in them looks asynchronous. */
  public boolean mayHaveMarks(AnnotatedType<?> type) {
    if (marks.anyLooksAsynchronous(type.getAnnotations())
        || hasMarkedSupertype(type.getJavaClass())) {
      return true;
    }
    for (AnnotatedMethod<?> method : type.getMethods()) {
      if (marks.anyLooksAsynchronous(method.getAnnotations())) {
        return true;
      }
    }
    return false;
  }

  private boolean hasMarkedSupertype(Class<?> type) {
    for (Class<?> face : type.getInterfaces()) {
      if (isMarked(face)) {
        return true;
      }
    }
    return type.getSuperclass() != null && isMarked(type.getSuperclass());
  }

  /** Whether the class or a supertype has a mark that reflection can see. */
  public boolean isMarked(Class<?> supertype) {
    if (supertype.getName().startsWith("java.")) {
      return false;
    }
    Boolean marked = markedSupertypes.get(supertype);
    if (marked == null) {
      marked =
          marks.anyMatters(annotationsOn(supertype))
              || hasMarkedSupertype(supertype)
              || Arrays.stream(supertype.getDeclaredMethods())
                  .anyMatch(method -> marks.anyMatters(annotationsOn(method)));
      markedSupertypes.put(supertype, marked);
    }
    return marked;
  }

  private Optional<Declaration> declare(
      AnnotatedType<?> type, AnnotatedMethod<?> method, Hierarchy hierarchy) {
    Method member = method.getJavaMember();
    Set<Annotation> own = method.getAnnotations();
    Optional<Mark> classMark = classMark(type, member, hierarchy);

    Optional<Mark> mark = marks.async(own).or(() -> marks.ejb(own));
    boolean excluded = excludes(own);
    List<Annotation> qualifiers = marks.qualifiers(own);
    List<Method> relatives = hierarchy.relatives(member);
    for (Method overridden : relatives) {
      if (mark.isEmpty() && !excluded) {
        List<Annotation> inherited = annotationsOn(overridden);
        excluded = excludes(inherited);
        mark = excluded ? mark : marks.async(inherited);
        qualifiers = qualifiers.isEmpty() ? marks.qualifiers(inherited) : qualifiers;
        if (!marks.qualifiers(own).isEmpty()) {
          mark = mark.map(DeclarationFinder::withoutExecutor);
        }
      }
    }
    boolean classLevel =
        mark.isEmpty()
            && !excluded
            && classMark.isPresent()
            && isCovered(method)
            && isInheritedBy(type.getJavaClass(), member);
    if (classLevel) {
      // A qualifier on the method is nearer than the class's choice of executor.
      mark = qualifiers.isEmpty() ? classMark : classMark.map(DeclarationFinder::withoutExecutor);
    }
    List<Annotation> chosen = qualifiers;
    Optional<Mark> nearest =
        mark.map(found -> found.withQualifiers(chosen)).or(() -> marks.concurrency(own));
    boolean leftToTheClass = nearest.isEmpty() && !excluded && isCovered(method);
    return (leftToTheClass ? marks.concurrency(type.getAnnotations()) : nearest)
        .map(
            found ->
                new Declaration(
                    type.getJavaClass(),
                    member,
                    relatives,
                    found,
                    classLevel || leftToTheClass,
                    classMark,
                    Set.copyOf(own),
                    Set.copyOf(type.getAnnotations()),
                    bindings));
  }

  private Optional<Mark> classMark(AnnotatedType<?> type, Method method, Hierarchy hierarchy) {
    Class<?> beanClass = type.getJavaClass();
    for (Class<?> next : hierarchy.types()) {
      List<Annotation> annotations = next == beanClass ? notInherited(type) : annotationsOn(next);
      Optional<Mark> mark = marks.async(annotations);
      if (mark.isEmpty() && next == method.getDeclaringClass()) {
        mark = marks.ejb(annotations);
      }
      if (mark.isPresent()) {
        return mark;
      }
    }
    return Optional.empty();
  }

  private static List<Annotation> notInherited(AnnotatedType<?> type) {
    Class<?> javaClass = type.getJavaClass();
    return type.getAnnotations().stream()
        .filter(
            annotation ->
                javaClass.getDeclaredAnnotation(annotation.annotationType()) != null
                    || !annotation.equals(javaClass.getAnnotation(annotation.annotationType())))
        .toList();
  }

  private static Mark withoutExecutor(Mark mark) {
    return mark.choosing("", Annotation.class, List.of());
  }

  private static boolean isCovered(AnnotatedMethod<?> method) {
    Method member = method.getJavaMember();
    return !Modifier.isPrivate(member.getModifiers())
        && !method.isStatic()
        && !Role.isDeclaredByObject(member)
        && Role.of(method).isEmpty();
  }

  private static boolean isInheritedBy(Class<?> type, Method method) {
    return (method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
        || method.getDeclaringClass().getPackage() == type.getPackage();
  }

  private static boolean excludes(Collection<Annotation> annotations) {
    return annotations.stream().anyMatch(Async.Exclude.class::isInstance);
  }

  private static List<Annotation> annotationsOn(AnnotatedElement element) {
    return List.of(element.getDeclaredAnnotations());
  }
}
