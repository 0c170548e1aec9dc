package io.github.cdiasync.extension.internal.container.openwebbeans;

import io.github.cdiasync.extension.internal.model.Hierarchy;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the inherited methods that OpenWebBeans calls without their interceptors. */
final class InheritedMethods {
  private InheritedMethods() {}

  static List<Method> notIntercepted(Class<?> beanClass) {
    List<Method> found = new ArrayList<>();
    for (Method method : beanClass.getMethods()) {
      if (method.isBridge()) {
        Method target = new Hierarchy(beanClass).implementation(method);
        if (skipsTheProxy(method, target)) {
          found.add(target);
        }
      } else if (method.isDefault()) {
        found.add(method); // The annotated types of OpenWebBeans lack default methods.
      }
    }
    return found;
  }

  /**
   * The proxy overrides no bridge, unless it has the signature of its target. And a bridge calls an
   * inherited target through {@code super}, which does not come back to the proxy.
   */
  private static boolean skipsTheProxy(Method bridge, Method target) {
    return bridge.getDeclaringClass() != target.getDeclaringClass()
        && (bridge.getReturnType() != target.getReturnType()
            || !Arrays.equals(bridge.getParameterTypes(), target.getParameterTypes()));
  }
}
