package io.github.cdiasync.extension.internal.support;

import java.io.Serializable;

/** A bean's two objects, in a container that keeps the interceptors outside the instance. */
public interface Wrapper extends Serializable {
  /** The object that {@code this} is in the bean's code. */
  Object instance();

  /** The object whose methods are intercepted. */
  Object proxy();
}
