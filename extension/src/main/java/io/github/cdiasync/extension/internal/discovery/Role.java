package io.github.cdiasync.extension.internal.discovery;

import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises methods that the container calls for its own ends, and expects to have finished. */
public final class Role {
  private static final Map<String, String> BY_ANNOTATION =
      Map.of(
          "jakarta.annotation.PostConstruct", "a lifecycle callback",
          "jakarta.annotation.PreDestroy", "a lifecycle callback",
          "jakarta.inject.Inject", "an initialiser",
          "jakarta.annotation.Resource", "an initialiser",
          "jakarta.ejb.EJB", "an initialiser",
          "jakarta.persistence.PersistenceContext", "an initialiser",
          "jakarta.persistence.PersistenceUnit", "an initialiser",
          "jakarta.enterprise.inject.Produces", "a producer",
          "jakarta.interceptor.AroundInvoke", "an interceptor method");

  private Role() {}

  /** Such as "a producer"; empty for a business method. */
  public static Optional<String> of(AnnotatedMethod<?> method) {
    if (method.getParameters().stream().anyMatch(p -> p.isAnnotationPresent(Disposes.class))) {
      return Optional.of("a disposer");
    }
    return method.getAnnotations().stream()
        .flatMap(a -> Stream.ofNullable(BY_ANNOTATION.get(a.annotationType().getName())))
        .findFirst();
  }

  public static boolean isDeclaredByObject(Method method) {
    return Arrays.stream(Object.class.getDeclaredMethods())
        .anyMatch(
            own ->
                own.getName().equals(method.getName())
                    && Arrays.equals(own.getParameterTypes(), method.getParameterTypes()));
  }
}
