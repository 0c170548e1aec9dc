package io.github.cdiasync.jms;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends the calls of an asynchronous {@code void} method through a Jakarta Messaging broker, so
 * that they survive a crash and run on any node that has the bean. Write it beside {@code @Async},
 * on the method or on one that it overrides.
 *
 * <p>When a call returns, the broker has it. If the broker cannot be reached, the caller gets a
 * {@link java.util.concurrent.RejectedExecutionException}. Inside a transaction the call is sent as
 * the last step before the commit, and is part of it: no commit, no call. If the broker does not
 * take it then, the commit fails.
 *
 * <p>A call runs <b>at least once</b>, in no promised order. One that fails is tried again after a
 * growing delay; after its last attempt it goes to the dead-letter queue and fires one {@link
 * io.github.cdiasync.AsyncFailure}. A crash can repeat a call that had already done its work, so
 * make the body idempotent, with {@link DurableCall#id()} for example.
 *
 * <p>Arguments travel as JSON, through JSON-B and by the method's declared types, and the body gets
 * copies. A type that cannot make that trip fails the deployment. Arguments that are too large, or
 * cannot be written, give the caller an {@link IllegalArgumentException}. The trace and SLF4J's MDC
 * travel too; the principal and all other context do not.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Durable {

  /**
   * The name by which messages refer to the method, unique in the application: up to 250 characters
   * with no blanks. The default is the bean's class and the method's name, such as {@code
   * com.example.Mailer.send}. Before renaming either, set this to the old default, so that waiting
   * calls still find the method.
   *
   * @return the name, or empty for the default
   */
  String name() default "";

  /**
   * How often a call is tried before it becomes a dead letter. An attempt that fails or times out
   * counts; one that a full executor refuses does not.
   *
   * @return the number of attempts, the first included, or 0 for the setting {@code
   *     cdi-async.jms.max-attempts}
   */
  int maxAttempts() default 0;
}
