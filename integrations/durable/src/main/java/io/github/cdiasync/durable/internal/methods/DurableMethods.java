package io.github.cdiasync.durable.internal.methods;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.format.Types;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.RetryPolicy;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The durable methods of the application's beans. A stored call can name no other method. */
public final class DurableMethods {
  private final List<Class<? extends Annotation>> ofStores;
  private final Map<Id, Found> found = new ConcurrentHashMap<>();
  private final Map<String, DurableMethod> byName = new ConcurrentHashMap<>();

  /** Takes the stores' own annotations, which count beside {@code Async.Durable}. */
  public DurableMethods(List<Class<? extends Annotation>> ofStores) {
    this.ofStores = ofStores;
  }

  /** Notes the bean's methods that have the annotation, or override one that has it. */
  public void note(Bean<?> bean, AnnotatedType<?> type) {
    Class<?> beanClass = type.getJavaClass();
    try {
      if (type.getMethods().stream().allMatch(method -> among(method.getAnnotations()).isEmpty())
          && !declaresAny(beanClass)) {
        return;
      }
      Hierarchy hierarchy = new Hierarchy(beanClass);
      for (AnnotatedMethod<?> annotated : type.getMethods()) {
        Method method = annotated.getJavaMember();
        if (!method.isSynthetic() && hierarchy.implementation(method).equals(method)) {
          Id id = new Id(beanClass, method);
          among(annotated.getAnnotations())
              .or(() -> firstOn(hierarchy.relatives(method)))
              .ifPresent(written -> found.put(id, new Found(id, bean, written)));
        }
      }
    } catch (NoClassDefFoundError | TypeNotPresentException incomplete) {
      // The core skips such a class too, so it has no asynchronous method.
      Log.debug("Skipped " + beanClass.getName(), incomplete);
    }
  }

  /** Whether the class or a supertype declares an annotated method, which few do. */
  private boolean declaresAny(@Nullable Class<?> type) {
    return type != null
        && type != Object.class
        && (firstOn(Arrays.asList(type.getDeclaredMethods())).isPresent()
            || declaresAny(type.getSuperclass())
            || Arrays.stream(type.getInterfaces()).anyMatch(this::declaresAny));
  }

  private Optional<Annotation> firstOn(List<Method> methods) {
    return methods.stream()
        .flatMap(method -> among(List.of(method.getAnnotations())).stream())
        .findFirst();
  }

  /** A store's own annotation comes first, so that the checks see a method that has both. */
  private Optional<Annotation> among(Collection<Annotation> annotations) {
    for (Annotation annotation : annotations) {
      if (ofStores.contains(annotation.annotationType())) {
        return Optional.of(annotation);
      }
    }
    return annotations.isEmpty()
        ? Optional.empty()
        : Reflection.find(annotations, Async.Durable.class.getName());
  }

  public Set<Class<? extends Annotation>> annotationsInUse() {
    return found.values().stream()
        .map(method -> method.written.annotationType())
        .collect(Collectors.toSet());
  }

  /** The annotation that makes a valid method durable. */
  public Class<? extends Annotation> annotationOf(Declaration declared) {
    return requireNonNull(found(declared)).written.annotationType();
  }

  public void exclude(Predicate<Bean<?>> unused) {
    found.values().removeIf(method -> unused.test(method.bean));
  }

  /** The classes that have an annotated method. */
  public List<Class<?>> beanClasses() {
    return found.keySet().stream().<Class<?>>map(Id::beanClass).distinct().toList();
  }

  public boolean isDurable(Declaration declared) {
    return found(declared) != null
        || firstOn(List.of(declared.method())).isPresent()
        || firstOn(declared.overridden()).isPresent();
  }

  Collection<Found> found() {
    return found.values();
  }

  @Nullable Found found(Declaration declared) {
    return found.get(new Id(declared.beanClass(), declared.method()));
  }

  /** Adds a method that has passed its checks. */
  public DurableMethod add(ResolvedMethod resolved, MethodPlan plan, int defaultAttempts) {
    Found valid = requireNonNull(found(resolved.declared()));
    int attempts =
        resolved
            .options()
            .retry()
            .map(RetryPolicy::maxAttempts)
            .orElse(valid.maxAttempts() > 0 ? valid.maxAttempts() : defaultAttempts);
    DurableMethod method =
        new DurableMethod(
            valid.name(),
            valid.label(),
            valid.bean,
            valid.id.method,
            resolved.view().map(LocalView::method).orElse(valid.id.method),
            valid.parameters(),
            attempts,
            plan,
            resolved.options());
    method.entry().setAccessible(true);
    byName.put(method.name(), method);
    return method;
  }

  public @Nullable DurableMethod named(String name) {
    return byName.get(name);
  }

  /** The name that operators see for a stored one. An unknown name stays as it is. */
  public String labelOf(String name) {
    DurableMethod method = named(name);
    return method == null ? name : method.label();
  }

  /** The reverse of {@link #labelOf}. */
  public String nameOf(String label) {
    return all().stream()
        .filter(method -> method.label().equals(label))
        .map(DurableMethod::name)
        .findFirst()
        .orElse(label);
  }

  public Collection<DurableMethod> all() {
    return byName.values();
  }

  record Id(Class<?> beanClass, Method method) {}

  /** An annotated method, which may still turn out to be invalid. */
  record Found(Id id, Bean<?> bean, Annotation written) {
    String name() {
      String name = Reflection.member(written, "name", String.class).orElse("");
      return name.isEmpty() ? id.beanClass.getName() + "." + id.method.getName() : name;
    }

    int maxAttempts() {
      return Reflection.member(written, "maxAttempts", Integer.class).orElse(0);
    }

    String label() {
      return Names.method(id.beanClass, id.method);
    }

    List<Type> parameters() {
      return Types.ofParameters(id.beanClass, id.method);
    }
  }
}
