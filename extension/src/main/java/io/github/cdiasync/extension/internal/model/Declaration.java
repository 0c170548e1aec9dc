package io.github.cdiasync.extension.internal.model;

import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;

/**
 * A method that an annotation makes asynchronous, or tries to.
 *
 * @param overridden the methods that it overrides or implements, nearest first
 * @param annotation the annotation that it follows
 * @param classLevel whether that annotation stands on a type
 * @param classAnnotation the annotation that the method would follow without its own
 * @param methodAnnotations all on the method, with any that extensions added
 * @param typeAnnotations all on the bean's class, likewise
 * @param effectiveAnnotations both of those with what their bindings and stereotypes bring, the
 *     method's first
 * @param role such as "a producer"; empty for a business method
 */
public record Declaration(
    Class<?> beanClass,
    Method method,
    List<Method> overridden,
    AsyncAnnotation annotation,
    boolean classLevel,
    Optional<AsyncAnnotation> classAnnotation,
    Companions companions,
    Set<Annotation> methodAnnotations,
    Set<Annotation> typeAnnotations,
    List<Annotation> effectiveAnnotations,
    Optional<String> role) {

  public static final String TRANSACTIONAL = "jakarta.transaction.Transactional";

  private static final Set<Class<?>> RETURN_TYPES =
      Set.of(void.class, Future.class, CompletableFuture.class, CompletionStage.class);

  /** Whether the return type, as it is declared, is {@code void} or a future. */
  public boolean hasAsyncReturnType() {
    return isAsyncReturnType(method.getReturnType());
  }

  public static boolean isAsyncReturnType(Class<?> type) {
    return RETURN_TYPES.contains(type);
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

  /** False for a method that an annotation on its class covers by accident, such as a getter. */
  public boolean isMeant() {
    return !classLevel || hasAsyncReturnType() || companions.onMethod();
  }

  /** The named annotation on the method, or else on the class, where CDI looks for it. */
  public Optional<Annotation> find(String name) {
    return Reflection.first(effectiveAnnotations, name);
  }

  /** The {@code TxType} of the method's {@code @Transactional}; empty if it has none. */
  public String transactionType() {
    return find(TRANSACTIONAL)
        .flatMap(transactional -> Reflection.member(transactional, "value", Object.class))
        .map(Object::toString)
        .orElse("");
  }

  /** The same method on an object that is not a bean, where the container has no use for it. */
  public Declaration withoutRole() {
    return new Declaration(
        beanClass,
        method,
        overridden,
        annotation,
        classLevel,
        classAnnotation,
        companions,
        methodAnnotations,
        typeAnnotations,
        effectiveAnnotations,
        Optional.empty());
  }

  /** Whether {@code Object} has a method with the same signature. */
  public static boolean isDeclaredByObject(Method method) {
    return Arrays.stream(Object.class.getDeclaredMethods())
        .anyMatch(
            own ->
                own.getName().equals(method.getName())
                    && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
  }

  public Subject subject() {
    return Subject.of(beanClass, method);
  }
}
