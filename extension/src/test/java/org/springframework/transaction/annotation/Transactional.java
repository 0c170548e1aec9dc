package org.springframework.transaction.annotation;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Has the name of Spring's annotation, which is matched by name alone. */
@Retention(RetentionPolicy.RUNTIME)
public @interface Transactional {}
