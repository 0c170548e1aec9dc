package io.github.cdiasync.extension.internal.bootstrap;

import jakarta.enterprise.util.AnnotationLiteral;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** Tells a type that the extension added from the same class found by scanning. */
@Retention(RetentionPolicy.RUNTIME)
@interface Added {

  /** An instance of the annotation. */
  final class Literal extends AnnotationLiteral<Added> implements Added {
    private static final long serialVersionUID = 1L;
  }
}
