package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.tasks.PoolContext;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import java.io.Serializable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs the interface methods of an object in a context. It serialises if its parts do. That is not
 * checked when it is made: the TCK makes serialisable proxies with providers that are not.
 */
record ContextualProxy(Object target, Snapshot context, @Nullable Map<String, String> properties)
    implements InvocationHandler, Serializable {

  static Object create(
      @Nullable Object target,
      @Nullable Map<String, String> properties,
      Class<?> @Nullable [] interfaces,
      PoolContext source) {
    if (target == null || interfaces == null || interfaces.length == 0) {
      throw new IllegalArgumentException("A contextual proxy needs an object and an interface");
    }
    ClassLoader loader = target.getClass().getClassLoader();
    for (Class<?> type : interfaces) {
      if (type == null || !type.isInterface() || !type.isInstance(target)) {
        throw new IllegalArgumentException(
            type + " is not an interface that " + target.getClass().getName() + " implements");
      }
      if (!Modifier.isPublic(type.getModifiers())) {
        loader = type.getClassLoader();
      }
    }
    Map<String, String> kept =
        properties == null ? null : Collections.unmodifiableMap(new HashMap<>(properties));
    Snapshot context = source.forTask(kept == null ? Map.of() : kept);
    Snapshot carried = context == Snapshot.NONE ? Unchanged.CONTEXT : context;
    return Proxy.newProxyInstance(loader, interfaces, new ContextualProxy(target, carried, kept));
  }

  static Optional<ContextualProxy> behind(@Nullable Object proxy) {
    return proxy instanceof Proxy
            && Proxy.isProxyClass(proxy.getClass())
            && Proxy.getInvocationHandler(proxy) instanceof ContextualProxy ours
        ? Optional.of(ours)
        : Optional.empty();
  }

  @Override
  @SuppressWarnings("NullAway") // It does not infer a nullable type argument.
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getDeclaringClass() != Object.class) {
      return InContext.call(context, () -> forward(method, arguments));
    }
    if (method.getName().equals("equals")) {
      return behind(arguments[0]).filter(other -> target.equals(other.target)).isPresent();
    }
    return forward(method, arguments);
  }

  private @Nullable Object forward(Method method, Object[] arguments) throws Throwable {
    try {
      method.trySetAccessible();
      return method.invoke(target, arguments);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getTargetException();
    }
  }

  /** No context, in a form that serialises. */
  private enum Unchanged implements Snapshot {
    CONTEXT;

    @Override
    public void run(Runnable task) {
      task.run();
    }
  }
}
