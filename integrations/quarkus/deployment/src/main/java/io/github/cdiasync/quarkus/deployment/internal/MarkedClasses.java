package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jboss.jandex.ClassInfo;
import org.jboss.jandex.DotName;
import org.jboss.jandex.IndexView;
import org.jspecify.annotations.Nullable;

/**
 * Tells from the index alone, without loading a class, whether it asks to be asynchronous.
 *
 * @param configured the names in {@code cdi-async.annotations}
 */
record MarkedClasses(IndexView index, List<String> configured) {
  /** The annotation may be on a supertype, or inside another annotation. */
  boolean contains(DotName type) {
    return contains(type, new HashSet<>());
  }

  private boolean contains(@Nullable DotName name, Set<DotName> seen) {
    ClassInfo type = name != null && seen.add(name) ? index.getClassByName(name) : null;
    if (type == null) {
      return false;
    }
    Set<DotName> annotations = type.annotationsMap().keySet();
    return annotations.stream().map(DotName::toString).anyMatch(this::isMark)
        || contains(type.superName(), seen)
        || Stream.concat(type.interfaceNames().stream(), annotations.stream())
            .anyMatch(other -> contains(other, seen));
  }

  private boolean isMark(String annotation) {
    return annotation.startsWith(Async.class.getName())
        || annotation.equals(AsyncAnnotation.CONCURRENCY)
        || annotation.equals(AsyncAnnotation.EJB)
        || configured.contains(annotation);
  }
}
