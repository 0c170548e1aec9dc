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
 * <p>On a method, a type, a stereotype or an annotation of your own. If several apply, only the
 * most specific is used, and their elements are not merged. The order is: the method's, that of a
 * method which it overrides or implements, the bean class's, a supertype's. On a type it covers the
 * non-private instance methods that have one of the return types below, except those marked {@link
 * Exclude}, those of {@code Object}, lifecycle callbacks, initialisers, producers and disposers.
 *
 * <p>It also works on a {@code @Stateless} session bean, and on a {@code @Singleton} method that
 * takes no write lock, in place of {@code jakarta.ejb.Asynchronous}. The container still checks
 * roles, begins the body's transaction and wraps unchecked exceptions.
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
 * <h2>When it runs</h2>
 *
 * <p>A call can wait for {@linkplain #afterCommit() a commit}, {@linkplain #delay() a time}, its
 * {@link Key}, {@linkplain #maxConcurrency() a permit} and {@linkplain #rateLimit() a rate}, in
 * that order. With {@link Retry} it is tried again after a failure, and with {@link Schedule} the
 * library makes the calls itself. These combine. A call that waits holds no thread, can be
 * cancelled, and counts against its executor's {@code queue-size}.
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
   * it covers share the limit. Other calls wait in order and hold no thread. A call keeps its
   * permit until its body has returned and it has its outcome, so an unfinished stage counts.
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

  /**
   * How long one attempt may take from its start, so that time in a queue does not count. After
   * that the body is interrupted, and the attempt fails with a {@link TimeoutException}. With
   * {@link Retry}, the next attempt waits until the body has returned. It may hold placeholders.
   *
   * @return a duration such as {@code 30s}, or empty for no limit
   * @since 1.1
   */
  String runTimeout() default "";

  /**
   * What a new call does if this method has an earlier call with the same {@link Key}. With {@link
   * WhenBusy#REPLACE} or {@link WhenBusy#SKIP} and no key, all calls of the method count as having
   * the same one.
   *
   * @return whether calls queue or merge
   * @since 1.1
   */
  WhenBusy whenBusy() default WhenBusy.QUEUE;

  /**
   * The most attempts that may start in any window of the given length, in this JVM. The others
   * wait in order. On a type, the methods that it covers share the limit. It may hold placeholders.
   *
   * @return a rate such as {@code 10/s}, {@code 100/m} or {@code 5/10s}, or empty for no limit
   * @since 1.1
   */
  String rateLimit() default "";

  /**
   * How long a call waits before it may start, from the call (or the commit that released it).
   * Timeouts count from then. For a time that differs between calls, use {@link At}. It may hold
   * placeholders.
   *
   * @return a duration such as {@code 10m}, or empty for none
   * @since 1.1
   */
  String delay() default "";

  /**
   * What becomes of a call whose method is busy with its key.
   *
   * <p>A call that is replaced or skipped is <em>merged</em>: it has the outcome of the call that
   * runs instead, and fires no event of its own. Cancelling its future affects nobody else.
   * Cancelling the call that runs instead cancels all.
   *
   * @since 1.1
   */
  enum WhenBusy {
    /** The new call waits its turn. */
    QUEUE,
    /**
     * The new call replaces one that waits, also for a retry. It has its own arguments and context,
     * and begins at attempt 1. With {@link Async#delay()}, this debounces.
     */
    REPLACE,
    /** The new call does not run if another waits or runs. */
    SKIP
  }

  /**
   * Tries a call again if an attempt fails. That is if the body throws, its future fails, its
   * commit fails, or its {@link Async#runTimeout()} passes.
   *
   * <pre>{@code
   * @Async.Retry(maxAttempts = 5, delay = "2s", abortOn = IllegalArgumentException.class)
   * public void send(Order order) throws IOException
   * }</pre>
   *
   * <p>The wait before a retry doubles each time, up to the larger of the two delays. Each wait is
   * then cut by up to a fifth at random, so that calls which failed together do not retry together.
   * Meanwhile the call holds no thread and no {@link Async#maxConcurrency()} permit, and keeps its
   * turn for its {@link Key}.
   *
   * <p>Each attempt has its own transaction and request context, and a failed one always rolls
   * back. The call still has one outcome: its future, or one {@link AsyncFailure}, gets the last
   * exception.
   *
   * <p>On a method that nothing else makes asynchronous, this implies a bare {@link Async}. On a
   * type, it applies to the methods that are asynchronous anyway.
   *
   * @since 1.1
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.METHOD, ElementType.TYPE})
  @interface Retry {
    /**
     * The most attempts, the first included.
     *
     * @return their number, or 0 for the default of 3
     */
    int maxAttempts() default 0;

    /**
     * The wait before the second attempt. It may hold placeholders.
     *
     * @return a duration, or empty for the default of {@code 1s}
     */
    String delay() default "";

    /**
     * The longest wait between two attempts. It may hold placeholders.
     *
     * @return a duration, or empty for the default of {@code 1m}
     */
    String maxDelay() default "";

    /**
     * The failures that are tried again. An {@code EJBException}, a {@code CompletionException} or
     * an {@code ExecutionException} counts as its cause. So do the {@code RollbackException} and
     * the {@code TransactionalException} of a failed commit.
     *
     * @return their classes, which include their subclasses
     */
    Class<? extends Throwable>[] retryOn() default Exception.class;

    /**
     * The failures that are not tried again, although {@link #retryOn()} includes them.
     *
     * @return their classes, which include their subclasses
     */
    Class<? extends Throwable>[] abortOn() default {};
  }

  /**
   * Calls a method with no parameters from the application's start to its stop. It runs on every
   * node, unless it is {@link Durable}.
   *
   * <pre>{@code
   * @Async.Schedule(cron = "0 30 2 * * *", zone = "Europe/Berlin")
   * public void closeTheDay()
   * }</pre>
   *
   * <p>Each run is an ordinary call, with all the method's options. A run that falls due while a
   * call of the method is under way is skipped and counted. A failure does not end the schedule.
   *
   * <p>Give either {@link #cron()} or {@link #every()}. The value {@code off} in either switches
   * the schedule off. All elements may hold placeholders. On a method that nothing else makes
   * asynchronous, this implies a bare {@link Async}.
   *
   * @since 1.1
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
  @interface Schedule {
    /**
     * The times of the runs: second (optional), minute, hour, day, month and weekday; or
     * {@code @hourly}, {@code @daily}, {@code @weekly} or {@code @monthly}. A time that daylight
     * saving skips runs when the gap ends, and one that it repeats runs once. If the hour is {@code
     * *}, the runs follow elapsed time. This needs the Jakarta Concurrency API, which servers have.
     *
     * @return a cron expression such as {@code 0 9 * * MON-FRI}
     */
    String cron() default "";

    /**
     * A fixed rate. The first run comes one interval after the start.
     *
     * @return a duration such as {@code 5m}
     */
    String every() default "";

    /**
     * The time zone of {@link #cron()}.
     *
     * @return a name such as {@code Europe/Berlin}, or empty for the JVM's zone
     */
    String zone() default "";
  }

  /**
   * Stores each call of a {@code void} method, so that it survives a crash and runs on any node
   * that has the bean. It needs a store: {@code cdi-async-jdbc} for the application's own database,
   * or {@code cdi-async-jms} for a broker.
   *
   * <pre>{@code
   * @Async.Durable
   * @Transactional
   * public void issueInvoice(long orderId)
   * }</pre>
   *
   * <p>The call is part of its caller's transaction: no commit, no call. With no transaction it is
   * stored before it returns. If it cannot be stored, the caller gets a {@link
   * RejectedExecutionException}. Arguments travel as JSON, and the principal does not travel.
   *
   * <p>A call runs at least once. In the database, a method whose own transaction uses the same
   * {@code DataSource} is completed in that transaction, so its database work happens exactly once.
   * For other work, use {@link CurrentCall#id()} to recognise a repeat.
   *
   * <p>A failed attempt rolls back, and is tried again as {@link Retry} says. The defaults here are
   * 10 attempts, {@code 1s} and {@code 10m}. After the last attempt the call is kept as a dead
   * letter, and fires one {@link AsyncFailure}.
   *
   * <p>Delays hold across restarts. In the database, keys and {@link Async#whenBusy()} hold across
   * all nodes, and a {@link Schedule} runs once for all of them. On a method that nothing else
   * makes asynchronous, this implies a bare {@link Async}.
   *
   * @since 1.1
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
  @interface Durable {
    /**
     * The name under which calls are stored: up to 250 characters with no blanks, unique in the
     * application. Before renaming the class or the method, set this to the old default, so that
     * waiting calls still find it.
     *
     * @return the name, or empty for the default, such as {@code com.example.Mailer.send}
     */
    String name() default "";
  }

  /**
   * Makes a parameter the call's key. Calls with equal keys run one at a time, in the order in
   * which they were made (or committed), across all keyed methods of the bean. Other keys go on
   * meanwhile.
   *
   * <pre>{@code
   * @Async public void rename(@Async.Key long customerId, String name)
   * @Async public void on(@Observes @Async.Key("customerId") OrderEvent event)
   * }</pre>
   *
   * <p>A key is a string, a whole number, an enum, a {@code UUID}, a date, a record of those, or
   * {@code null}. Several parameters form one key. A call holds its key through its retries, and
   * until its body has returned, also after a timeout or a cancel.
   *
   * @since 1.1
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  @interface Key {
    /**
     * The property of the argument that is the key: a record component, a getter or a public field.
     * It is read when the call is made. If that throws, the call is refused.
     *
     * @return a name such as {@code customerId} or {@code customer.id}, or empty for the argument
     */
    String value() default "";
  }

  /**
   * Marks the parameter that says when each call may start. It is an {@code Instant}, a {@code
   * ZonedDateTime}, an {@code OffsetDateTime} or a {@code Duration}; {@code null} or the past means
   * now.
   *
   * <pre>{@code
   * @Async public void remind(long orderId, @Async.At Instant when)
   * }</pre>
   *
   * <p>A call takes its turn for its {@link Key} only when it is due, and timeouts count from then.
   * Unless it is {@link Durable}, the call is kept in memory, and ends with the application.
   *
   * @since 1.1
   */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.PARAMETER)
  @interface At {}

  /** Keeps a method synchronous although its class, or a method it overrides, is asynchronous. */
  @Documented
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.METHOD)
  @interface Exclude {}
}
