package io.github.cdiasync.extension.internal.container.openwebbeans;

import static jakarta.enterprise.inject.spi.InterceptionType.AROUND_INVOKE;

import jakarta.enterprise.inject.spi.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An invocation that passes all later interceptors each time it proceeds. That of OpenWebBeans has
 * one index for the whole chain, so a retry would skip the interceptors that had returned.
 */
final class RestOfChain implements InvocationContext {
  private final InvocationContext call;
  private final List<Interceptor<Object>> later;
  private final Map<?, ?> instances;
  private @Nullable Object[] arguments;

  /** OpenWebBeans has null for the arguments of a method without parameters. */
  RestOfChain(
      InvocationContext call,
      List<Interceptor<Object>> later,
      Map<?, ?> instances,
      @Nullable Object @Nullable [] arguments) {
    this.call = call;
    this.later = later;
    this.instances = instances;
    this.arguments = arguments == null ? new Object[0] : arguments;
  }

  @Override
  public @Nullable Object proceed() throws Exception {
    if (later.isEmpty()) {
      return invokeTheMethod();
    }
    Interceptor<Object> next = later.get(0);
    RestOfChain rest = new RestOfChain(call, later.subList(1, later.size()), instances, arguments);
    return next.intercepts(AROUND_INVOKE)
        ? next.intercept(AROUND_INVOKE, instances.get(next), rest)
        : rest.proceed();
  }

  private @Nullable Object invokeTheMethod() throws Exception {
    try {
      return getMethod().invoke(getTarget(), arguments);
    } catch (InvocationTargetException thrown) {
      if (thrown.getCause() instanceof Error error) {
        throw error;
      }
      throw thrown.getCause() instanceof Exception exception ? exception : thrown;
    }
  }

  @Override
  public @Nullable Object[] getParameters() {
    return arguments;
  }

  @Override
  public void setParameters(@Nullable Object[] replacements) {
    arguments = replacements;
  }

  @Override
  public Method getMethod() {
    return call.getMethod();
  }

  @Override
  public Object getTarget() {
    return call.getTarget();
  }

  @Override
  public Map<String, Object> getContextData() {
    return call.getContextData();
  }

  @Override
  public @Nullable Object getTimer() {
    return null;
  }

  @Override
  public @Nullable Constructor<?> getConstructor() {
    return null;
  }
}
