package io.github.cdiasync;

import java.lang.reflect.Method;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A snapshot of the calls made since the application started. */
public interface AsyncStats {

  /**
   * The statistics of all calls.
   *
   * @return the sum over all methods
   */
  Figures total();

  /**
   * The statistics of each asynchronous method, called or not.
   *
   * @return one entry for each bean class and method
   */
  List<MethodFigures> methods();

  /**
   * The statistics of each executor that a method runs on.
   *
   * @return the statistics by {@linkplain AsyncCall#executorName() executor name}
   */
  Map<String, Figures> executors();

  /** Counts and times. Calls submitted equal those waiting, running and ended. */
  interface Figures {

    /**
     * Counts the calls made.
     *
     * @return their number, refused ones included
     */
    long submitted();

    /**
     * Counts the calls that wait to start: for a commit, a time, a key, a limit or a thread.
     *
     * @return their number now
     */
    long waiting();

    /**
     * Counts the calls that have started and have no outcome yet, also between two attempts.
     *
     * @return their number now
     */
    long running();

    /**
     * Counts the bodies that still run although their calls have timed out, been cancelled or been
     * cut off. Such a call counts as ended, and its body keeps its thread and its permit.
     *
     * @return their number now
     * @since 1.1
     */
    default long overrunning() {
      return 0;
    }

    /**
     * Counts the attempts that failed and were followed by a retry.
     *
     * @return their number
     * @since 1.1
     */
    default long retries() {
      return 0;
    }

    /**
     * Counts the calls that were {@linkplain Async.WhenBusy merged} with another. They also count
     * as submitted, and as ended once they have that call's outcome.
     *
     * @return their number
     * @since 1.1
     */
    default long merged() {
      return 0;
    }

    /**
     * Counts the scheduled runs that were left out because a call was still under way.
     *
     * @return their number
     * @since 1.1
     */
    default long skipped() {
      return 0;
    }

    /**
     * Counts the calls that ended in one way.
     *
     * @param outcome the way
     * @return their number
     */
    long ended(AsyncOutcome outcome);

    /**
     * Adds up the time that ended calls waited.
     *
     * @return the total
     */
    Duration waitingTime();

    /**
     * Adds up the time that ended calls ran.
     *
     * @return the total
     */
    Duration runningTime();
  }

  /** The statistics of one method of one bean class. */
  interface MethodFigures extends Figures {

    /**
     * The bean's class.
     *
     * @return as {@link AsyncCall#beanClass()}
     */
    Class<?> beanClass();

    /**
     * The method.
     *
     * @return as {@link AsyncCall#method()}
     */
    Method method();

    /**
     * The executor that the method runs on.
     *
     * @return as {@link AsyncCall#executorName()}
     */
    String executorName();
  }
}
