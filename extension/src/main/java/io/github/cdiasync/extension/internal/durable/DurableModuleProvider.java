package io.github.cdiasync.extension.internal.durable;

import java.util.Optional;

/** The service that {@code cdi-async-durable} provides. */
public interface DurableModuleProvider {
  /** A module for one application; empty if no store is on its class path. */
  Optional<DurableModule> create(ClassLoader application);
}
