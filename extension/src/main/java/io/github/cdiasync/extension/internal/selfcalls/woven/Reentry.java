package io.github.cdiasync.extension.internal.selfcalls.woven;

import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * A bean that does nothing, wanted only for its client proxy: see {@link WovenCalls}. It and its
 * method's types are public because Weld's proxies mark the crossing only for such methods.
 */
public class Reentry {

  /** For the container. */
  public Reentry() {}

  /** Makes the call, whose handle takes the array and returns an {@code Object}. */
  public @Nullable Object pass(MethodHandle call, Object[] receiverAndArguments) throws Throwable {
    return (Object) call.invokeExact(receiverAndArguments);
  }
}
