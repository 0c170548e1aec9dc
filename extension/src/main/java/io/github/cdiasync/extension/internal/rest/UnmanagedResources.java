package io.github.cdiasync.extension.internal.rest;

/** The bean through which {@link ResourceCheck} reaches the deployment. */
public interface UnmanagedResources {
  /** Warns if the class has asynchronous methods, and CDI has never seen it. */
  void check(Class<?> resource);
}
