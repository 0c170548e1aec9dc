package io.github.cdiasync.extension.internal.managed;

import java.lang.annotation.Annotation;
import java.util.List;

/**
 * What a {@code @ManagedThreadFactoryDefinition} asks for.
 *
 * @param context the name of its context service
 */
record ThreadFactoryDefinition(
    String name, String context, int priority, boolean virtual, List<Annotation> qualifiers) {

  static final ThreadFactoryDefinition DEFAULT =
      new ThreadFactoryDefinition(
          Concurrency.DEFAULT_THREAD_FACTORY,
          Concurrency.DEFAULT_CONTEXT,
          Thread.NORM_PRIORITY,
          false,
          List.of());

  /** The middle part of its threads' names. */
  String role() {
    return this == DEFAULT ? "thread" : name.substring(name.lastIndexOf('/') + 1);
  }
}
