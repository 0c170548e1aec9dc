package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Companions;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the annotated methods of classes whose objects CDI does not create, such as those that
 * producers make. Only an {@code InterceptionFactory} intercepts such an object, and only a real
 * binding reaches its methods. Those then follow the same annotations as a bean's would.
 */
public final class ProducedBeans {
  private final Bindings bindings;
  private final DeclarationFinder finder;
  private final Function<Class<?>, @Nullable AsyncClass> discovered;

  ProducedBeans(
      Bindings bindings,
      DeclarationFinder finder,
      Function<Class<?>, @Nullable AsyncClass> discovered) {
    this.bindings = bindings;
    this.finder = finder;
    this.discovered = discovered;
  }

  /** The methods of a product's class on which the binding is written, for checks at deployment. */
  public List<Declaration> written(Class<?> type) {
    List<Declaration> methods = annotatedMethods(type);
    List<Declaration> found = new ArrayList<>();
    for (Method method : type.getMethods()) {
      if (!method.isSynthetic() && !Modifier.isStatic(method.getModifiers())) {
        writtenBinding(type, method)
            .flatMap(binding -> declare(type, method, binding, methods))
            .ifPresent(found::add);
      }
    }
    return found;
  }

  private static Optional<AsyncQualified> writtenBinding(Class<?> type, Method method) {
    return Optional.ofNullable(method.getAnnotation(AsyncQualified.class))
        .or(() -> Optional.ofNullable(type.getAnnotation(AsyncQualified.class)));
  }

  /** The annotated methods with no binding. One with it may be intercepted by some factory. */
  public Stream<Declaration> unbound(Class<?> type) {
    return annotatedMethods(type).stream()
        .filter(Declaration::isMeant)
        .filter(declared -> declared.find(AsyncQualified.class.getName()).isEmpty());
  }

  /** The same for a type that may be an interface, whose inherited methods are not listed. */
  public List<Declaration> unboundInHierarchy(Class<?> type) {
    if (!finder.mayBeAsynchronous(type)) {
      return List.of();
    }
    if (!type.isInterface()) {
      return unbound(type).toList();
    }
    // An implementation inherits only @Async. The others may describe an EJB's view.
    Hierarchy hierarchy = new Hierarchy(type);
    return hierarchy.types().stream()
        .flatMap(this::unbound)
        .filter(declared -> declared.annotation().kind() == AsyncAnnotation.Kind.ASYNC)
        .filter(declared -> hierarchy.implementation(declared.method()).equals(declared.method()))
        .toList();
  }

  private List<Declaration> annotatedMethods(Class<?> type) {
    if (type.getName().startsWith("java.")) {
      return List.of();
    }
    AnnotatedType<?> annotated;
    try {
      annotated = bindings.beanManager().createAnnotatedType(type);
      annotated.getMethods(); // Read lazily.
    } catch (LinkageError | RuntimeException optionalPartIsMissing) {
      Log.debug("Skipped " + type.getName(), optionalPartIsMissing);
      return List.of();
    }
    return BeanScanner.isEjb(annotated) ? List.of() : declared(annotated);
  }

  /** The annotated methods of a type, whether bean discovery has shown it or not. */
  public List<Declaration> declared(AnnotatedType<?> type) {
    AsyncClass known = discovered.apply(type.getJavaClass());
    if (known != null) {
      return known.declared();
    }
    return finder.mayBeAsynchronous(type)
        ? finder.find(type).map(found -> List.copyOf(found.methods().values())).orElse(List.of())
        : List.of();
  }

  /** The annotated methods of a concrete class that bean discovery has not shown. */
  public List<Declaration> undiscovered(Class<?> type) {
    boolean passedOver =
        !type.isInterface()
            && !type.isSynthetic()
            && discovered.apply(type) == null
            && finder.mayBeAsynchronous(type);
    return passedOver ? unbound(type).toList() : List.of();
  }

  /** Empty for a method that a binding on the class catches and does not make asynchronous. */
  public Optional<Declaration> declare(Class<?> type, Method method, AsyncQualified binding) {
    return declare(type, method, binding, annotatedMethods(type));
  }

  private Optional<Declaration> declare(
      Class<?> type, Method method, AsyncQualified binding, List<Declaration> methods) {
    if (method.isAnnotationPresent(Async.Exclude.class) || Declaration.isDeclaredByObject(method)) {
      return Optional.empty();
    }
    Optional<Declaration> asOnABean =
        methods.stream().filter(declared -> declared.method().equals(method)).findFirst();
    return isWritten(type, method, binding)
        ? asOnABean.map(Declaration::withoutRole)
        : Optional.of(boundInCode(type, method, binding, asOnABean));
  }

  /** The factory may have read it on a supertype, if that is the type it was asked for. */
  private static boolean isWritten(Class<?> type, Method method, AsyncQualified binding) {
    Hierarchy hierarchy = new Hierarchy(type);
    return Stream.<List<? extends AnnotatedElement>>of(
            List.of(method), hierarchy.relatives(method), hierarchy.types())
        .<AnnotatedElement>flatMap(List::stream)
        .anyMatch(place -> binding.equals(place.getAnnotation(AsyncQualified.class)));
  }

  /** The binding's choice of executor, if it makes one, is nearer than any annotation's. */
  private Declaration boundInCode(
      Class<?> type, Method method, AsyncQualified binding, Optional<Declaration> asOnABean) {
    AsyncAnnotation asked =
        asOnABean
            .map(Declaration::annotation)
            .orElseGet(() -> AsyncAnnotation.of(binding).withQualifiers(qualifiersOn(method)));
    if (!binding.value().isEmpty() || binding.qualifier() != Annotation.class) {
      asked = asked.choosing(binding.value(), binding.qualifier(), List.of());
    }
    return new Declaration(
        type,
        method,
        new Hierarchy(type).relatives(method),
        asked,
        asOnABean.map(Declaration::classLevel).orElse(true),
        Optional.empty(),
        Companions.of(
            method,
            List.of(method.getAnnotations()),
            method.getParameterAnnotations(),
            List.of(type.getAnnotations()),
            new Hierarchy(type)),
        Set.of(method.getAnnotations()),
        Set.of(type.getAnnotations()),
        bindings.effective(List.of(method.getAnnotations()), List.of(type.getAnnotations())),
        Optional.empty());
  }

  private List<Annotation> qualifiersOn(Method method) {
    return Arrays.stream(method.getAnnotations())
        .filter(annotation -> bindings.beanManager().isQualifier(annotation.annotationType()))
        .toList();
  }
}
