package io.github.cdiasync.junit;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.junit.internal.AsyncTestCallbacks;
import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * Makes asynchronous methods work in a weld-junit5 test. Write it beside {@code @EnableAutoWeld} or
 * {@code @EnableWeld}, and inject {@link AsyncTestControl} to steer the calls.
 *
 * <p>Each test waits for its calls before it ends, and cancels those that are not yet due. It fails
 * if there was an {@link AsyncFailure} that it did not {@linkplain AsyncTestControl#expectFailure
 * expect}, or if a call hangs.
 *
 * <p>On a test method or a nested class, the annotation adds its lists to those of the classes
 * around it. The nearest annotation alone gives the {@link #mode} and the {@link #timeout}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@ExtendWith(AsyncTestCallbacks.class)
public @interface AsyncTest {

  /**
   * Says when and where calls run.
   *
   * @return the mode
   */
  Mode mode() default Mode.THREADS;

  /**
   * Gives settings that come before those of every other source.
   *
   * @return lines such as {@code "cdi-async.executor.mail.max-threads=1"}
   */
  String[] settings() default {};

  /**
   * Lists executors that only a server has. A pool stands in for each, also if a bean has that
   * name. JNDI names need no listing.
   *
   * @return their names
   */
  String[] executors() default {};

  /**
   * Lists executors as {@link #executors} does, by qualifier.
   *
   * @return their qualifiers
   */
  Class<? extends Annotation>[] qualifiers() default {};

  /**
   * Limits the wait for a call. After that the test fails with a list of the calls in flight and
   * where they are. There is no limit under a debugger.
   *
   * @return a duration such as {@code 500ms} or {@code 2m}
   */
  String timeout() default "30s";

  /** When and where calls run. Limits, timeouts and {@code afterCommit} apply in every mode. */
  enum Mode {
    /** On their executors, as in production. */
    THREADS,
    /** On the caller's thread, before the method returns. */
    INLINE,
    /** On the test's thread, when it calls {@link AsyncTestControl#runNext} or waits for them. */
    MANUAL
  }
}
