package io.github.cdiasync.it.harness;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Reports a test as skipped on the platforms that do not fit. Any class that carries it, a bean
 * too, is left out of the archives built there.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(PlatformCondition.class)
public @interface Needs {
  /** What the platform must have. */
  Feature[] value() default {};

  /** What the platform must lack. */
  Feature[] no() default {};
}
