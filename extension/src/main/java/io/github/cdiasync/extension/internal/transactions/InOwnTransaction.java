package io.github.cdiasync.extension.internal.transactions;

import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.interceptor.InterceptorBinding;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Binds the {@link RollbackRules} to asynchronous methods that open a transaction. */
@InterceptorBinding
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface InOwnTransaction {

  /** An instance of the binding. */
  final class Literal extends AnnotationLiteral<InOwnTransaction> implements InOwnTransaction {
    private static final long serialVersionUID = 1L;
  }
}
