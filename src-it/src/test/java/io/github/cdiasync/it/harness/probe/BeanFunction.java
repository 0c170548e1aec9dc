package io.github.cdiasync.it.harness.probe;

import java.io.Serializable;

/** Code that a test sends to a bean, for a result. */
@FunctionalInterface
public interface BeanFunction<B, R> extends Serializable {
  R apply(B bean) throws Exception;
}
