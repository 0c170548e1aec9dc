package io.github.cdiasync.extension.internal.container;

import static java.lang.invoke.MethodType.methodType;

import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.util.Optional;
import java.util.function.Supplier;

/** Helidon MP: a standalone program whose requests keep security and tracing in a context. */
final class Helidon extends Standalone {
  private static final String PACKAGE = "io.helidon.common.context.";

  private final MethodHandle current;
  private final MethodHandle runIn;

  private Helidon(ClassLoader application, Class<?> contexts) throws ReflectiveOperationException {
    super(application);
    Class<?> context = Class.forName(PACKAGE + "Context", false, application);
    MethodHandles.Lookup lookup = MethodHandles.publicLookup();
    current = lookup.findStatic(contexts, "context", methodType(Optional.class));
    runIn =
        lookup.findStatic(
            contexts, "runInContext", methodType(void.class, context, Runnable.class));
  }

  static Optional<Platform> detect(ClassLoader application) {
    Optional<Class<?>> contexts = Reflection.load(PACKAGE + "Contexts", application);
    try {
      if (contexts.isPresent()) {
        return Optional.of(new Helidon(application, contexts.get()));
      }
    } catch (ReflectiveOperationException changed) {
      Log.warn("Calls do not carry the Context of this version of Helidon", changed);
    }
    return Optional.empty();
  }

  @Override
  public Supplier<Snapshot> withOwnContext(Supplier<Snapshot> others) {
    return () -> {
      Snapshot inner = others.get();
      Optional<?> context = InContext.call(Snapshot.NONE, () -> (Optional<?>) current.invoke());
      return context.isEmpty() ? inner : task -> runIn(context.get(), () -> inner.run(task));
    };
  }

  private void runIn(Object context, Runnable task) {
    InContext.call(Snapshot.NONE, () -> runIn.invoke(context, task));
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith("io.helidon.");
  }
}
