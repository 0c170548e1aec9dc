package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.transactions.InOwnTransaction;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import jakarta.enterprise.inject.spi.configurator.AnnotatedMethodConfigurator;
import jakarta.enterprise.inject.spi.configurator.AnnotatedTypeConfigurator;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Gives the interceptor binding to each valid asynchronous method of a type, and to nothing else.
 */
public final class Binder {
  private final Hierarchy hierarchy;
  private final Map<Method, Declaration> valid = new HashMap<>();

  Binder(Hierarchy hierarchy, List<Declaration> methods) {
    this.hierarchy = hierarchy;
    for (Declaration declared : methods) {
      valid.put(declared.method(), declared);
    }
  }

  /** A binding on the class would catch getters too, and forbid final methods. */
  public void bind(AnnotatedTypeConfigurator<?> type) {
    type.remove(AsyncQualified.class::isInstance);
    for (AnnotatedMethodConfigurator<?> method : type.methods()) {
      method.remove(AsyncQualified.class::isInstance);
      bindingsOf(method.getAnnotated().getJavaMember()).forEach(method::add);
    }
  }

  /**
   * A container may intercept a bridge, or the generic method that it overrides, and take the
   * bridge's call of the real method for a call on {@code this}. So all of them get the bindings.
   */
  public List<Annotation> bindingsOf(Method method) {
    Declaration declared = valid.get(hierarchy.implementation(method));
    if (declared == null) {
      return List.of();
    }
    return RollbackRules.applyTo(declared)
        ? List.of(declared.annotation().binding(), new InOwnTransaction.Literal())
        : List.of(declared.annotation().binding());
  }
}
