package io.github.cdiasync;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.enterprise.util.Nonbinding;
import jakarta.interceptor.InterceptorBinding;
import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * The interceptor binding behind {@link Async}, which the extension adds to each asynchronous
 * method.
 *
 * <p>Written by hand it means the same as {@code @Async}. Use it beside {@code
 * jakarta.ejb.Asynchronous} to choose the executor, and on objects made by an {@code
 * InterceptionFactory}, where only real bindings count.
 */
@Documented
@InterceptorBinding
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface AsyncQualified {

  /**
   * The executor's name, as in {@link Async#value()}.
   *
   * @return the name, or empty for the default executor
   */
  @Nonbinding
  String value() default "";

  /**
   * The executor's qualifier, as in {@link Async#qualifier()}.
   *
   * @return the qualifier's type, or {@code Annotation.class} for none
   */
  @Nonbinding
  Class<? extends Annotation> qualifier() default Annotation.class;

  /** An instance of the binding, for extensions and for {@code InterceptionFactory}. */
  final class Literal extends AnnotationLiteral<AsyncQualified> implements AsyncQualified {
    private static final long serialVersionUID = 1L;

    /** The binding for the default executor. */
    public static final Literal INSTANCE = of("");

    /** The executor's name. */
    private final String value;

    /** The executor's qualifier. */
    private final Class<? extends Annotation> qualifier;

    private Literal(String value, Class<? extends Annotation> qualifier) {
      this.value = requireNonNull(value, "value");
      this.qualifier = requireNonNull(qualifier, "qualifier");
    }

    /**
     * Chooses the executor by name.
     *
     * @param value the executor's name
     * @return the binding
     */
    public static Literal of(String value) {
      return new Literal(value, Annotation.class);
    }

    /**
     * Chooses the executor by qualifier.
     *
     * @param qualifier the executor bean's qualifier
     * @return the binding
     */
    public static Literal of(Class<? extends Annotation> qualifier) {
      return new Literal("", qualifier);
    }

    /**
     * Chooses the executor bean that has both a name and a qualifier.
     *
     * @param value the bean's name
     * @param qualifier the bean's qualifier
     * @return the binding
     */
    public static Literal of(String value, Class<? extends Annotation> qualifier) {
      return new Literal(value, qualifier);
    }

    @Override
    public String value() {
      return value;
    }

    @Override
    public Class<? extends Annotation> qualifier() {
      return qualifier;
    }
  }
}
