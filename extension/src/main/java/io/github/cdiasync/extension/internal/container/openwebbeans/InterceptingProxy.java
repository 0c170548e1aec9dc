package io.github.cdiasync.extension.internal.container.openwebbeans;

import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.extension.internal.support.Wrapper;
import java.lang.reflect.Method;
import java.util.Optional;

/** The object that holds a bean's interceptors, and passes each call on to a plain instance. */
final class InterceptingProxy implements Wrapper {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // As serialisable as the bean.
  private volatile Object proxy;

  private InterceptingProxy(Object proxy) {
    this.proxy = proxy;
  }

  static Optional<Wrapper> of(Object made) {
    if (!Reflection.isA(made.getClass(), Internals.PACKAGE + "proxy.OwbInterceptorProxy")) {
      return Optional.empty();
    }
    Passivation.keepWorking(made);
    return Optional.of(new InterceptingProxy(made));
  }

  @Override
  public Object instance() {
    Object outer = proxy();
    try {
      return Internals.field(outer.getClass(), "owbIntDecProxiedInstance").get(outer);
    } catch (ReflectiveOperationException e) {
      throw Internals.changed(e);
    }
  }

  /**
   * A proxy is serialised as its handler. This reference is read while the handler is, and so still
   * points to that afterwards.
   */
  @Override
  public Object proxy() {
    Object held = proxy;
    if (!held.getClass().isSynthetic()) {
      try {
        Method resolve = held.getClass().getDeclaredMethod("readResolve");
        resolve.setAccessible(true);
        held = resolve.invoke(held);
        proxy = held;
      } catch (ReflectiveOperationException e) {
        throw Internals.changed(e);
      }
    }
    return held;
  }
}
