package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Companions;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.internal.text.Log;
import jakarta.decorator.Decorator;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.interceptor.Interceptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Decides which annotation, if any, each method of a class follows. If several apply, only the most
 * specific is used, and their elements are not merged. The order is: the method's, an overridden
 * method's, the class's, a supertype's.
 */
final class DeclarationFinder {
  private final AnnotationReader reader;
  private final Bindings bindings;
  private final Container container;
  private final Map<Class<?>, Boolean> annotatedClasses = new ConcurrentHashMap<>();

  DeclarationFinder(AnnotationReader reader, Bindings bindings, Container container) {
    this.container = container;
    this.reader = reader;
    this.bindings = bindings;
  }

  /** The annotated methods of a class, valid or not, and the hierarchy in which they were found. */
  record Found(Hierarchy hierarchy, Map<AnnotatedMethod<?>, Declaration> methods) {}

  /** Empty if no method is annotated. Ask {@link #mayBeAsynchronous} first, which is quicker. */
  Optional<Found> find(AnnotatedType<?> type) {
    return unlessIncomplete(
        type.getJavaClass(),
        () -> wraps(type) ? findWrittenOn(type) : findAll(type),
        Optional.empty());
  }

  /** A decorator implements its bean's interfaces, whose annotations are not meant for it. */
  private static boolean wraps(AnnotatedType<?> type) {
    return type.isAnnotationPresent(Decorator.class) || type.isAnnotationPresent(Interceptor.class);
  }

  /** The annotated methods that a bean inherits, and that this container does not intercept. */
  List<Declaration> findNotIntercepted(AnnotatedType<?> type) {
    List<Method> missed =
        unlessIncomplete(
            type.getJavaClass(), () -> container.notIntercepted(type.getJavaClass()), List.of());
    if (missed.isEmpty() || wraps(type) || !mayBeAsynchronous(type)) {
      return List.of();
    }
    Hierarchy hierarchy = new Hierarchy(type.getJavaClass());
    List<Declaration> found = new ArrayList<>();
    for (Method member : missed) {
      AnnotatedType<?> owner =
          member.isDefault()
              ? container.beanManager().createAnnotatedType(member.getDeclaringClass())
              : type;
      for (AnnotatedMethod<?> method : owner.getMethods()) {
        if (method.getJavaMember().equals(member)) {
          declare(type, method, hierarchy).filter(Declaration::isMeant).ifPresent(found::add);
        }
      }
    }
    return found;
  }

  /** The container makes no bean of a class whose signatures it cannot load. */
  private static <T> T unlessIncomplete(Class<?> type, Supplier<T> reading, T otherwise) {
    try {
      return reading.get();
    } catch (NoClassDefFoundError | TypeNotPresentException incomplete) {
      Log.debug("Skipped " + type.getName(), incomplete);
      return otherwise;
    }
  }

  private Optional<Found> findAll(AnnotatedType<?> type) {
    Hierarchy hierarchy = new Hierarchy(type.getJavaClass());
    boolean anyMethodMayFollow =
        reader.anyMatters(type.getAnnotations()) || hasAnnotatedSupertype(type.getJavaClass());
    List<AnnotatedMethod<?>> candidates = new ArrayList<>();
    for (AnnotatedMethod<?> method : type.getMethods()) {
      if ((anyMethodMayFollow || reader.anyMatters(method.getAnnotations()))
          && !method.getJavaMember().isSynthetic()
          && !hierarchy.isOverridden(method.getJavaMember())) {
        candidates.add(method);
      }
    }
    candidates.sort(Comparator.comparing(method -> method.getJavaMember().toString()));
    Map<AnnotatedMethod<?>, Declaration> found = new LinkedHashMap<>();
    for (AnnotatedMethod<?> method : candidates) {
      declare(type, method, hierarchy).ifPresent(declared -> found.put(method, declared));
    }
    return found.isEmpty() ? Optional.empty() : Optional.of(new Found(hierarchy, found));
  }

  /** The same, without what the type inherits. */
  private Optional<Found> findWrittenOn(AnnotatedType<?> type) {
    Optional<Found> all = findAll(type);
    if (all.isEmpty() || reader.anyMatters(notInherited(type))) {
      return all;
    }
    Map<AnnotatedMethod<?>, Declaration> own = new LinkedHashMap<>(all.get().methods());
    own.keySet()
        .removeIf(
            method ->
                method.getJavaMember().getDeclaringClass() != type.getJavaClass()
                    || !reader.anyMatters(method.getAnnotations()));
    return own.isEmpty() ? Optional.empty() : Optional.of(new Found(all.get().hierarchy(), own));
  }

  /** A quick test that rules out most classes: nothing in them looks asynchronous. */
  boolean mayBeAsynchronous(AnnotatedType<?> type) {
    return unlessIncomplete(type.getJavaClass(), () -> looksAsynchronous(type), false);
  }

  /** The same for a class that the container has not shown. */
  boolean mayBeAsynchronous(Class<?> type) {
    return !type.getName().startsWith("jakarta.")
        && unlessIncomplete(type, () -> isAnnotated(type), false);
  }

  private boolean looksAsynchronous(AnnotatedType<?> type) {
    if (reader.anyLooksAsynchronous(type.getAnnotations())
        || hasAnnotatedSupertype(type.getJavaClass())) {
      return true;
    }
    for (AnnotatedMethod<?> method : type.getMethods()) {
      if (reader.anyLooksAsynchronous(method.getAnnotations())
          || hasCompanionParameter(method.getJavaMember())) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasCompanionParameter(Method method) {
    if (method.getParameterCount() > 0) {
      for (Annotation[] ofParameter : method.getParameterAnnotations()) {
        for (Annotation annotation : ofParameter) {
          if (annotation instanceof Async.Key || annotation instanceof Async.At) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private boolean hasAnnotatedSupertype(Class<?> type) {
    for (Class<?> face : type.getInterfaces()) {
      if (isAnnotated(face)) {
        return true;
      }
    }
    return type.getSuperclass() != null && isAnnotated(type.getSuperclass());
  }

  /** Whether the class or a supertype looks asynchronous to reflection. */
  private boolean isAnnotated(Class<?> supertype) {
    if (supertype.getName().startsWith("java.")) {
      return false;
    }
    Boolean annotated = annotatedClasses.get(supertype);
    if (annotated == null) {
      annotated =
          reader.anyLooksAsynchronous(annotationsOn(supertype))
              || hasAnnotatedSupertype(supertype)
              || Arrays.stream(supertype.getDeclaredMethods())
                  .anyMatch(
                      method ->
                          reader.anyLooksAsynchronous(annotationsOn(method))
                              || hasCompanionParameter(method));
      annotatedClasses.put(supertype, annotated);
    }
    return annotated;
  }

  private Optional<Declaration> declare(
      AnnotatedType<?> type, AnnotatedMethod<?> method, Hierarchy hierarchy) {
    Method member = method.getJavaMember();
    Set<Annotation> own = method.getAnnotations();
    Optional<AsyncAnnotation> classAnnotation = classAnnotation(type, member, hierarchy);

    Optional<AsyncAnnotation> asked = reader.async(own).or(() -> reader.ejb(own));
    boolean excluded = excludes(own);
    List<Annotation> qualifiers = reader.qualifiers(own);
    List<Method> relatives = hierarchy.relatives(member);
    for (Method overridden : relatives) {
      if (asked.isEmpty() && !excluded) {
        List<Annotation> inherited = annotationsOn(overridden);
        excluded = excludes(inherited);
        asked = excluded ? asked : reader.async(inherited);
        qualifiers = qualifiers.isEmpty() ? reader.qualifiers(inherited) : qualifiers;
        if (!reader.qualifiers(own).isEmpty()) {
          asked = asked.map(DeclarationFinder::withoutExecutor);
        }
      }
    }
    boolean classLevel =
        asked.isEmpty()
            && !excluded
            && classAnnotation.isPresent()
            && isCovered(method)
            && isInheritedBy(type.getJavaClass(), member);
    if (classLevel) {
      // A qualifier on the method is nearer than the class's choice of executor.
      asked =
          qualifiers.isEmpty()
              ? classAnnotation
              : classAnnotation.map(DeclarationFinder::withoutExecutor);
    }
    List<Annotation> chosen = qualifiers;
    Optional<AsyncAnnotation> nearest =
        asked.map(found -> found.withQualifiers(chosen)).or(() -> reader.concurrency(own));
    boolean leftToTheClass = nearest.isEmpty() && !excluded && isCovered(method);
    Optional<AsyncAnnotation> written =
        leftToTheClass ? reader.concurrency(type.getAnnotations()) : nearest;
    boolean ofClass = classLevel || (leftToTheClass && written.isPresent());
    return written
        .or(() -> implied(own, relatives).map(bare -> bare.withQualifiers(chosen)))
        .map(
            found ->
                new Declaration(
                    type.getJavaClass(),
                    member,
                    relatives,
                    found,
                    ofClass,
                    classAnnotation,
                    Companions.of(
                        member,
                        own,
                        Companions.ofParameters(method),
                        type.getAnnotations(),
                        hierarchy),
                    Set.copyOf(own),
                    Set.copyOf(type.getAnnotations()),
                    bindings.effective(own, type.getAnnotations()),
                    Role.of(method, container)));
  }

  /** A bare {@code Async}, if the nearest declaration that says anything has a companion. */
  private static Optional<AsyncAnnotation> implied(Set<Annotation> own, List<Method> overridden) {
    Collection<Annotation> annotations = own;
    for (int next = 0; !Companions.implyAsync(annotations); next++) {
      if (excludes(annotations) || next == overridden.size()) {
        return Optional.empty();
      }
      annotations = annotationsOn(overridden.get(next));
    }
    return Optional.of(AsyncAnnotation.of(AsyncAnnotation.Kind.ASYNC, ""));
  }

  private Optional<AsyncAnnotation> classAnnotation(
      AnnotatedType<?> type, Method method, Hierarchy hierarchy) {
    Class<?> beanClass = type.getJavaClass();
    for (Class<?> next : hierarchy.types()) {
      List<Annotation> annotations = next == beanClass ? notInherited(type) : annotationsOn(next);
      Optional<AsyncAnnotation> asked = reader.async(annotations);
      if (asked.isEmpty() && next == method.getDeclaringClass()) {
        asked = reader.ejb(annotations);
      }
      if (asked.isPresent()) {
        return asked;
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

  private static AsyncAnnotation withoutExecutor(AsyncAnnotation asked) {
    return asked.choosing("", Annotation.class, List.of());
  }

  private boolean isCovered(AnnotatedMethod<?> method) {
    Method member = method.getJavaMember();
    return !Modifier.isPrivate(member.getModifiers())
        && !method.isStatic()
        && !Declaration.isDeclaredByObject(member)
        && Role.of(method, container).isEmpty();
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
