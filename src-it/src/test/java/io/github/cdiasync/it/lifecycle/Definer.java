package io.github.cdiasync.it.lifecycle;

import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.context.ApplicationScoped;

/** Defines the executor that {@link Borrower} uses. */
@ApplicationScoped
@ManagedExecutorDefinition(name = "java:app/concurrent/lent")
class Definer {}
