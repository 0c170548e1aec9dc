package io.github.cdiasync.extension.internal.managed;

import static jakarta.enterprise.concurrent.ContextServiceDefinition.ALL_REMAINING;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.APPLICATION;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.SECURITY;
import static jakarta.enterprise.concurrent.ContextServiceDefinition.TRANSACTION;

import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a {@code @ContextServiceDefinition} asks for each type of context. */
record ContextDefinition(String name, Map<String, Treatment> types, List<Annotation> qualifiers) {
  static final Set<String> BUILT_IN = Set.of(ALL_REMAINING, APPLICATION, SECURITY, TRANSACTION);

  static final ContextDefinition DEFAULT =
      new ContextDefinition(
          Concurrency.DEFAULT_CONTEXT,
          Map.of(TRANSACTION, Treatment.CLEARED, ALL_REMAINING, Treatment.PROPAGATED),
          List.of());

  enum Treatment {
    PROPAGATED,
    CLEARED,
    UNCHANGED
  }

  /** The same, but it takes nothing from the thread that captures it. */
  ContextDefinition withoutPropagation() {
    Map<String, Treatment> others = new HashMap<>(types);
    others.replaceAll((type, how) -> how == Treatment.PROPAGATED ? Treatment.UNCHANGED : how);
    return new ContextDefinition(name, others, qualifiers);
  }

  Treatment of(String type) {
    return types.getOrDefault(type, types.getOrDefault(ALL_REMAINING, Treatment.CLEARED));
  }
}
