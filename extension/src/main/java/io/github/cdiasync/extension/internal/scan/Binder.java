package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.transactions.InOwnTransaction;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import jakarta.enterprise.inject.spi.configurator.AnnotatedMethodConfigurator;
import jakarta.enterprise.inject.spi.configurator.AnnotatedTypeConfigurator;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives the interceptor binding to each valid asynchronous method, and to nothing else. */
final class Binder {
  private Binder() {}

  /** A binding on the class would catch getters too, and forbid final methods. */
  static void bind(
      AnnotatedTypeConfigurator<?> type, Hierarchy hierarchy, List<Declaration> valid) {
    Map<Method, Declaration> byMethod = new HashMap<>();
    for (Declaration declared : valid) {
      byMethod.put(declared.method(), declared);
    }
    type.remove(AsyncQualified.class::isInstance);
    for (AnnotatedMethodConfigurator<?> method : type.methods()) {
      method.remove(AsyncQualified.class::isInstance);
      // A container may intercept a bridge, or the generic method that it overrides, and take the
      // bridge's call of the real method for a call on this. So all of them get the binding.
      Declaration declared =
          byMethod.get(hierarchy.implementation(method.getAnnotated().getJavaMember()));
      if (declared != null) {
        method.add(declared.annotation().binding());
        if (RollbackRules.applyTo(declared)) {
          method.add(new InOwnTransaction.Literal());
        }
      }
    }
  }
}
