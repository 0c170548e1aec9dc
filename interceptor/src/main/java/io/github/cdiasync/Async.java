package io.github.cdiasync;

import java.lang.annotation.Annotation;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;

/**
 * Runs a method of a CDI bean on an executor. The call returns at once, unless the executor is full
 * and set to {@code when-full=wait}, and has exactly one outcome.
 *
 * <h2>Where it goes</h2>
 *
 * <p>On a method, a type, a stereotype or an annotation of your own. The nearest one wins whole:
 * that on the method, then on a method that it overrides or implements, then on the bean's class,
 * then on its supertypes. On a type it covers the non-private instance methods that have one of the
 * return types below, except those marked {@link Exclude}, those of {@code Object}, lifecycle
 * callbacks, initialisers, producers and disposers.
 *
 * <h2>What comes back</h2>
 *
 * <p>A method that returns {@code Future}, {@code CompletableFuture} or {@code CompletionStage}
 * gives its caller a future of the body's value, or of the very exception that the body threw. If
 * the body returns an unfinished stage, its thread is free at once and the outcome follows the
 * stage. A {@code void} method reports a failure as an {@link AsyncFailure} event.
 *
 * <p>A call that the executor refuses throws {@link RejectedExecutionException} to the caller. One
 * that is accepted and then cannot finish ends with an {@link AsyncAbortedException}.
 *
 * <h2>What the body sees</h2>
 *
 * <p>A fresh request context, the caller's context class loader and logging MDC, what a managed
 * executor carries, and each {@link AsyncTaskDecorator}. It never joins the caller's transaction.
 * {@code @Transactional}, interceptors with a binding, and decorators run on the worker. A class
 * that is listed in {@code @Interceptors} runs on the caller's thread.
 *
 * <h2>Mistakes</h2>
 *
 * <p>An unknown executor, a method that cannot be intercepted or a malformed value fails the
 * deployment. CDI does not intercept a call on {@code this}: make it through an injected reference,
 * or build with {@code cdi-async-weaver}.
 *
 * <h2>Settings</h2>
 *
 * <p>A setting such as {@code cdi-async.method.com.example.Mailer.send.timeout} overrides an
 * element for one method, with no new build.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Async {

  /**
   * The executor's name: a JNDI name, the name of an {@code Executor} bean, of a pool in the
   * settings, or of a server's executor. It may hold {@code ${key}} or {@code ${key:default}},
   * filled from the settings.
   *
   * @return the name, or empty for the default executor
   */
  String value() default "";

  /**
   * A CDI qualifier of the {@code Executor} bean. With a {@linkplain #value() name} as well, the
   * bean must match both. A qualifier with members goes on the method itself.
   *
   * @return the qualifier's type, or {@code Annotation.class} for none
   */
  Class<? extends Annotation> qualifier() default Annotation.class;

  /**
   * Holds a call made inside a transaction until that commits. After a rollback it never runs: its
   * future fails with {@link AsyncAbortedException.Reason#ROLLED_BACK}, and a {@code void} call
   * fires no event. Outside a transaction it starts at once.
   *
   * <p>A wait for the future inside that transaction could never end, so it throws an {@link
   * IllegalStateException}.
   *
   * @return whether to wait for the caller's commit
   */
  boolean afterCommit() default false;

  /**
   * The most calls under way at once, over all instances of the bean. On a type, the methods that
   * it covers share the limit. Other calls wait in order and hold no thread. A call keeps its place
   * until its body has returned and it has its outcome, so an unfinished stage counts.
   *
   * @return the limit, or 0 for none
   */
  int maxConcurrency() default 0;

  /**
   * How long a call may wait to start, from the call (or the commit that released it). After that
   * it fails with a {@link TimeoutException} and never runs. It may hold placeholders, as {@link
   * #value()} may.
   *
   * @return a duration such as {@code 500ms}, {@code 30s} or {@code PT2M}, or empty for no limit
   */
  String startTimeout() default "";

  /**
   * How long a call may take, from the call (or the commit that released it) to its outcome. After
   * that it fails with a {@link TimeoutException}, and a running body is interrupted. The call
   * fails on time even if the body ignores that. It may hold placeholders, as {@link #value()} may.
   *
   * @return a duration such as {@code 500ms}, {@code 30s} or {@code PT2M}, or empty for no limit
   */
  String timeout() default "";

  /** Keeps a method synchronous although its class, or a method it overrides, is asynchronous. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface Exclude {}
}
