package io.github.cdiasync.internal.jvm;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** Atomic access to a field, which spares each call an {@code AtomicReference}. */
public final class Fields {
  private Fields() {}

  /** The handle of a field of the class that made the lookup. */
  public static VarHandle handle(MethodHandles.Lookup owner, String field, Class<?> type) {
    try {
      return owner.findVarHandle(owner.lookupClass(), field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
