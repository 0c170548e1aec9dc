package io.github.cdiasync.internal.interceptor;

import io.github.cdiasync.internal.call.Invocation;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** The rest of an interceptor chain, which Weld lets another thread run. */
record InterceptedInvocation(InvocationContext chain) implements Invocation {

  @Override
  public @Nullable Object proceed() throws Exception {
    return chain.proceed();
  }

  @Override
  public @Nullable Object[] arguments() {
    return chain.getParameters();
  }
}
