package io.github.cdiasync.extension.internal.bootstrap;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import jakarta.enterprise.inject.build.compatible.spi.BeanInfo;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.Messages;
import jakarta.enterprise.inject.build.compatible.spi.Registration;
import jakarta.enterprise.inject.build.compatible.spi.SkipIfPortableExtensionPresent;
import jakarta.enterprise.lang.model.AnnotationInfo;
import jakarta.enterprise.lang.model.AnnotationTarget;
import jakarta.enterprise.lang.model.declarations.ClassInfo;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fails a Quarkus build that has marked methods and lacks the module for Quarkus. Quarkus runs no
 * portable extension, so their calls would be synchronous. Other containers skip this class.
 */
@SkipIfPortableExtensionPresent(AsyncExtension.class)
public final class QuarkusGuard implements BuildCompatibleExtension {
  private static final Set<String> MARKS =
      Set.of(
          Async.class.getName(),
          Async.Durable.class.getName(),
          Async.Retry.class.getName(),
          Async.Schedule.class.getName(),
          AsyncQualified.class.getName(),
          AsyncAnnotation.EJB,
          AsyncAnnotation.CONCURRENCY,
          AsyncAnnotation.SPRING);

  private final boolean lacksModule =
      OptionalApi.isPresent("io.quarkus.arc.Arc", QuarkusGuard.class)
          && !OptionalApi.isPresent(
              "io.github.cdiasync.quarkus.internal.Lifecycle", QuarkusGuard.class);

  /** For the service loader. */
  public QuarkusGuard() {}

  @Registration(types = Object.class)
  public void check(BeanInfo bean, Messages messages) {
    if (lacksModule && bean.isClassBean() && isMarked(bean.declaringClass())) {
      messages.error(
          bean.declaringClass().name()
              + " has asynchronous methods, and their calls would be synchronous, since Quarkus"
              + " does not run cdi-async-extension. Replace that dependency with"
              + " io.github.cdiasync:cdi-async-quarkus.");
    }
  }

  private static boolean isMarked(@Nullable ClassInfo type) {
    return type != null
        && !type.name().startsWith("java.")
        && (hasMark(type, new HashSet<>())
            || type.methods().stream().anyMatch(method -> hasMark(method, new HashSet<>()))
            || isMarked(type.superClassDeclaration())
            || type.superInterfacesDeclarations().stream().anyMatch(QuarkusGuard::isMarked));
  }

  private static boolean hasMark(AnnotationTarget target, Set<String> seen) {
    return target.annotations().stream().anyMatch(annotation -> isMark(annotation, seen));
  }

  private static boolean isMark(AnnotationInfo annotation, Set<String> seen) {
    try {
      String name = annotation.name();
      return MARKS.contains(name)
          || (!name.startsWith("java.")
              && seen.add(name)
              && hasMark(annotation.declaration(), seen));
    } catch (IllegalStateException notOnTheClassPath) {
      return false;
    }
  }
}
