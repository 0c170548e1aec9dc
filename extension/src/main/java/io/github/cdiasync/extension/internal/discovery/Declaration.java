package io.github.cdiasync.extension.internal.discovery;

import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;

/**
 * A method that an annotation marks or covers.
 *
 * @param overridden the methods that it overrides or implements, nearest first
 * @param annotations those on the method, with any that extensions added
 * @param typeAnnotations those on the bean's class, likewise
 * @param classLevel whether the mark stands on a type
 * @param classMark the mark that the method would have without its own
 */
public record Declaration(
    Class<?> beanClass,
    Method method,
    List<Method> overridden,
    Mark mark,
    boolean classLevel,
    Optional<Mark> classMark,
    Set<Annotation> annotations,
    Set<Annotation> typeAnnotations,
    Bindings bindings) {

  public static final String TRANSACTIONAL = "jakarta.transaction.Transactional";

  private static final Set<Class<?>> RETURN_TYPES =
      Set.of(void.class, Future.class, CompletableFuture.class, CompletionStage.class);

  /** Whether the return type, as it is declared, is {@code void} or a future. */
  public boolean hasAsyncReturnType() {
    return RETURN_TYPES.contains(method.getReturnType());
  }

  /** The return type, with a type variable replaced by what it stands for in the bean's class. */
  public Class<?> resolvedReturnType() {
    return method.getGenericReturnType() instanceof TypeVariable<?>
        ? new Hierarchy(beanClass).returnType(method)
        : method.getReturnType();
  }

  /** Whether a call can return at once: the resolved return type is {@code void} or a future. */
  public boolean canReturnAtOnce() {
    return hasAsyncReturnType() || RETURN_TYPES.contains(resolvedReturnType());
  }

  /** False for a method that a mark on its class catches by the way, such as a getter. */
  public boolean isMeant() {
    return !classLevel || hasAsyncReturnType();
  }

  /** The named annotation on the method, or else on the class, where CDI would heed it. */
  public Optional<Annotation> find(String name) {
    return bindings.find(name, annotations, typeAnnotations);
  }

  /** The {@code TxType} of the method's {@code @Transactional}; empty if it has none. */
  public String transactionType() {
    return find(TRANSACTIONAL)
        .flatMap(transactional -> Reflection.member(transactional, "value", Object.class))
        .map(Object::toString)
        .orElse("");
  }

  public Subject subject() {
    return Subject.of(beanClass, method);
  }
}
