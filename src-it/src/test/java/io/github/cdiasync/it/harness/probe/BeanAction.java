package io.github.cdiasync.it.harness.probe;

import java.io.Serializable;

/** Code that a test sends to a bean. */
@FunctionalInterface
public interface BeanAction<B> extends Serializable {
  void accept(B bean) throws Exception;
}
