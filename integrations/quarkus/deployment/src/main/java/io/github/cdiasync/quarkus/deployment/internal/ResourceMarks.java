package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.bootstrap.Deployment;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.github.cdiasync.quarkus.internal.Resources;
import jakarta.annotation.Resource;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.AnnotationTarget;
import org.jboss.jandex.AnnotationTransformation;
import org.jboss.jandex.IndexView;

/**
 * Marks the {@code Resource} fields that ask for an executor or the like. Quarkus would leave them
 * null.
 */
final class ResourceMarks {
  private ResourceMarks() {}

  static AnnotationTransformation of(IndexView index, Deployment deployment) {
    Set<AnnotationTarget> ours = new HashSet<>();
    for (AnnotationInstance each : index.getAnnotations(Resource.class)) {
      if (Loaded.member(each.target()).orElse(null) instanceof Field field
          && !Modifier.isStatic(field.getModifiers())
          && ResourceFields.fills(field.getType().getName())) {
        ours.add(each.target());
        if (ResourceFields.usesDefaultPool(
            ResourceFields.nameOf(field.getType(), field.getAnnotation(Resource.class)))) {
          deployment.scanner.noteInjectedExecutor(Pools.DEFAULT);
        }
      }
    }
    return AnnotationTransformation.forFields()
        .whenField(ours::contains)
        .transform(field -> field.add(Resources.Marked.class));
  }
}
