package io.github.cdiasync.extension.internal.support;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;

/** Destroys the request-scoped instances of a call. */
public final class Contextuals {
  private Contextuals() {}

  /** Only logs a failure, since the call has its outcome by now. */
  public static <T> void destroy(Contextual<T> bean, T instance, CreationalContext<T> creation) {
    try {
      bean.destroy(instance, creation);
    } catch (RuntimeException failure) {
      Log.error("Destroying request-scoped " + bean + " failed", failure);
    }
  }
}
