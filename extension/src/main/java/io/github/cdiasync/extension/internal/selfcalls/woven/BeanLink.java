package io.github.cdiasync.extension.internal.selfcalls.woven;

import io.github.cdiasync.extension.internal.support.Wrapper;
import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the instances of one woven bean know of their container. It is passivated with them.
 *
 * @param asynchronousKeys the name and parameter descriptor of each asynchronous method
 * @param reentry its client proxy, which is serializable
 * @param wrapper null where the instance itself has the interceptors
 */
public record BeanLink(Set<String> asynchronousKeys, Reentry reentry, @Nullable Wrapper wrapper)
    implements Serializable {
  /** The link for the one instance that is inside the wrapper. */
  public BeanLink through(Wrapper around) {
    return new BeanLink(asynchronousKeys, reentry, around);
  }
}
