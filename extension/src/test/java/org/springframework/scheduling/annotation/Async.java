package org.springframework.scheduling.annotation;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Has the name and shape of Spring's annotation, which is matched by name alone. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Async {
  String value() default "";
}
