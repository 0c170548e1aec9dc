package io.github.cdiasync.extension.internal.container.weld;

import io.github.cdiasync.extension.internal.support.Contextuals;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.context.spi.Context;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A request context of Weld's that a call finds active on its worker, and borrows.
 *
 * <p>An executor may have propagated it, and Payara's Fault Tolerance leaves one behind on the
 * threads of the default executor. It cannot be switched off, so its instances are set aside for
 * the call. Weld's API for that, {@code WeldAlterableContext}, is used by name.
 */
final class ForeignRequest {
  private static final String WELD_CONTEXT = "org.jboss.weld.context.WeldAlterableContext";

  private final Context context;
  private final List<Object> setAside;

  private ForeignRequest(Context context) {
    this.context = context;
    this.setAside = instances();
  }

  /** Empties the context until {@link #giveBack}; null if it is of a kind that cannot be. */
  static @Nullable ForeignRequest borrow(Context context) {
    if (!Reflection.isA(context.getClass(), WELD_CONTEXT)) {
      return null;
    }
    ForeignRequest request = new ForeignRequest(context);
    request.replaceInstances(List.of());
    return request;
  }

  /** Destroys the call's instances, and puts the earlier ones back. */
  void giveBack() {
    if (!context.isActive()) {
      return; // The body has ended it, as one does that activates Weld's context by itself.
    }
    try {
      Set<Object> destroyed = Collections.newSetFromMap(new IdentityHashMap<>());
      int before;
      do { // Destroying one may create another.
        before = destroyed.size();
        instances().stream().filter(destroyed::add).forEach(ForeignRequest::destroy);
      } while (destroyed.size() > before);
    } finally {
      replaceInstances(setAside);
    }
  }

  private List<Object> instances() {
    return List.copyOf((Collection<?>) read(context, "getAllContextualInstances"));
  }

  private void replaceInstances(List<Object> instances) {
    try {
      context.getClass().getMethod("clearAndSet", Collection.class).invoke(context, instances);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot replace the instances of " + context, e);
    }
  }

  @SuppressWarnings("unchecked") // The three parts belong to one bean.
  private static void destroy(Object held) {
    Contextuals.destroy(
        (Contextual<Object>) read(held, "getContextual"),
        read(held, "getInstance"),
        (CreationalContext<Object>) read(held, "getCreationalContext"));
  }

  private static Object read(Object owner, String getter) {
    try {
      return owner.getClass().getMethod(getter).invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot call " + getter + " of " + owner.getClass(), e);
    }
  }
}
