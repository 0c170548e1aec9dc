package io.github.cdiasync.extension.support;

import jakarta.inject.Qualifier;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** A qualifier with a member. */
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
public @interface Lane {
  String value();
}
