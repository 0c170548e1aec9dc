package io.github.cdiasync.extension.internal.managed;

import java.lang.annotation.Annotation;
import java.util.List;

/**
 * What a {@code @ManagedExecutorDefinition} or its scheduled counterpart asks for.
 *
 * @param context the name of its context service
 * @param maxAsync the most tasks that run at once, or -1
 * @param declarer the class that has the annotation
 */
public record ExecutorDefinition(
    String name,
    String context,
    int maxAsync,
    boolean scheduled,
    boolean virtual,
    List<Annotation> qualifiers,
    Class<?> declarer) {

  /** The last part of the JNDI name, for threads and messages. */
  public String shortName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
