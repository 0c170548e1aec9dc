package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.extension.internal.container.Container;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedParameter;
import java.lang.annotation.Annotation;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Recognises methods that the container calls for its own ends, and expects to have finished. */
final class Role {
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

  private static final List<Annotation> LIFECYCLE =
      List.of(
          Initialized.Literal.REQUEST,
          BeforeDestroyed.Literal.REQUEST,
          Destroyed.Literal.REQUEST,
          Destroyed.Literal.APPLICATION);

  private Role() {}

  /** Such as "a producer"; empty for a business method. */
  static Optional<String> of(AnnotatedMethod<?> method, Container container) {
    if (method.getParameters().stream().anyMatch(p -> p.isAnnotationPresent(Disposes.class))) {
      return Optional.of("a disposer");
    }
    if (method.getParameters().stream().anyMatch(p -> observesALifecycle(p, container))) {
      return Optional.of("an observer of a request context's life or of the application's end");
    }
    return method.getAnnotations().stream()
        .flatMap(a -> Stream.ofNullable(BY_ANNOTATION.get(a.annotationType().getName())))
        .findFirst();
  }

  /** Each call has a request context, so such a call would make the next; or it comes too late. */
  private static boolean observesALifecycle(AnnotatedParameter<?> parameter, Container container) {
    return parameter.isAnnotationPresent(Observes.class)
        && (!Collections.disjoint(parameter.getAnnotations(), LIFECYCLE)
            || container.isShutdownEvent(parameter.getBaseType()));
  }
}
