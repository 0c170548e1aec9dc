package io.github.cdiasync.weaver;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.description.type.TypeDefinition;
import net.bytebuddy.description.type.TypeDescription;
import org.jspecify.annotations.Nullable;

/**
 * A class seen as a possible bean, and which of its methods may be asynchronous.
 *
 * <p>It errs towards yes, matching by name alone and ignoring exclusions. A call woven in vain is
 * harmless, and the exact rules stay in one place: the extension.
 */
final class Candidate {
  private static final Set<String> SESSION_BEANS =
      Set.of("jakarta.ejb.Stateless", "jakarta.ejb.Stateful", "jakarta.ejb.Singleton");
  private static final Set<String> RETURN_TYPES =
      Set.of(
          "V",
          "Ljava/util/concurrent/Future;",
          "Ljava/util/concurrent/CompletableFuture;",
          "Ljava/util/concurrent/CompletionStage;",
          "Ljava/lang/Object;"); // a type variable

  private final Set<TypeDescription> hierarchy = new LinkedHashSet<>();
  private final Set<String> markedMethods = new HashSet<>();
  private boolean markedAsAWhole;

  Candidate(TypeDescription type, Markers markers) {
    if (canBeIntercepted(type)) {
      add(type, markers);
    }
  }

  boolean hasMarkers() {
    return markedAsAWhole || !markedMethods.isEmpty();
  }

  /** The class and its supertypes, but for the JDK's. */
  Set<TypeDescription> hierarchy() {
    return hierarchy;
  }

  boolean mayBeAsynchronous(Signature method) {
    String returnType = method.descriptor().substring(method.descriptor().indexOf(')') + 1);
    return markedMethods.contains(method.name())
        || (markedAsAWhole && RETURN_TYPES.contains(returnType));
  }

  private static boolean canBeIntercepted(TypeDescription type) {
    return !type.isFinal()
        && !type.isEnum()
        && type.getDeclaredAnnotations().asTypeList().stream()
            .noneMatch(annotation -> SESSION_BEANS.contains(annotation.getName()));
  }

  private void add(@Nullable TypeDefinition definition, Markers markers) {
    if (definition == null) {
      return;
    }
    TypeDescription type = definition.asErasure();
    if (type.getName().startsWith("java.") || !hierarchy.add(type)) {
      return;
    }
    markedAsAWhole |= markers.areOn(type);
    for (MethodDescription method : type.getDeclaredMethods()) {
      if (markers.areOn(method)) {
        markedMethods.add(method.getName());
      }
    }
    add(type.getSuperClass(), markers);
    type.getInterfaces().forEach(implemented -> add(implemented, markers));
  }
}
