package io.github.cdiasync.internal.runtime;

import java.util.concurrent.ThreadFactory;

/** Where the engine's threads come from. */
public interface ThreadSource {

  /** Makes daemon threads named {@code cdi-async-ROLE-N}. */
  ThreadFactory factory(String role);

  /** Whether the JVM would exit under running calls unless one of our threads prevents it. */
  boolean isStandalone();
}
