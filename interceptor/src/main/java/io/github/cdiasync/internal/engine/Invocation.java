package io.github.cdiasync.internal.engine;

import org.jspecify.annotations.Nullable;

/** The rest of an intercepted call: later interceptors, then the method. */
public interface Invocation {

  @Nullable Object proceed() throws Exception;

  @Nullable Object[] arguments();
}
