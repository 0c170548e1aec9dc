package io.github.cdiasync.extension.internal.selfcalls.woven;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.invoke.MethodHandle;
import org.jspecify.annotations.Nullable;

/**
 * A bean that does nothing, wanted only for its client proxy: see {@link WovenCalls}. It and its
 * method's types are public because Weld's proxies mark the crossing only for such methods.
 */
public class Reentry {
  public static final String ID = Reentry.class.getName();

  /** For the container. */
  public Reentry() {}

  /** The application's one client proxy of this bean. */
  public static Reentry in(BeanManager beanManager) {
    Bean<?> bean = beanManager.getPassivationCapableBean(ID);
    return (Reentry)
        beanManager.getReference(bean, Reentry.class, beanManager.createCreationalContext(bean));
  }

  /** Makes the call, whose handle takes the array and returns an {@code Object}. */
  public @Nullable Object pass(MethodHandle call, Object[] receiverAndArguments) throws Throwable {
    return (Object) call.invokeExact(receiverAndArguments);
  }
}
