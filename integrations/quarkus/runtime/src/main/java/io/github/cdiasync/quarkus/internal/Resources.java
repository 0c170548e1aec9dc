package io.github.cdiasync.quarkus.internal;

import io.github.cdiasync.extension.internal.executors.ResourceFields;
import io.quarkus.arc.Arc;
import io.quarkus.arc.InstanceHandle;
import io.quarkus.arc.ResourceReferenceProvider;
import jakarta.annotation.Resource;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Type;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Supplies the values of the {@code Resource} fields that the build has marked. */
public final class Resources implements ResourceReferenceProvider {
  /** Makes a field an injection point. Other {@code Resource} fields are left alone. */
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Marked {}

  @Override
  public @Nullable InstanceHandle<Object> get(Type type, Set<Annotation> annotations) {
    Resource resource = getAnnotation(annotations, Resource.class);
    if (resource == null || !ResourceFields.fills(type.getTypeName())) {
      return null;
    }
    Object found =
        Arc.container()
            .instance(Lifecycle.class)
            .get()
            .lookUp(ResourceFields.nameOf(type, resource));
    return () -> found;
  }
}
