package io.github.cdiasync;

import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One call of an asynchronous method. Decorators, listeners and failure observers all get the same
 * object for one call, so it can serve as a key. A durable call is the exception: each attempt, and
 * the event after the last, has an object of its own. Its {@code toString()} shows no argument.
 */
public interface AsyncCall {

  /**
   * Describes a call, for testing an observer, a decorator or a listener on its own.
   *
   * @param beanClass the bean's class
   * @param method the method called
   * @param arguments its arguments, which may include {@code null}
   * @param executorName the executor's name
   * @return a call that holds a copy of the argument list
   */
  static AsyncCall of(
      Class<?> beanClass,
      Method method,
      List<? extends @Nullable Object> arguments,
      String executorName) {
    return new DescribedCall(beanClass, method, arguments, executorName);
  }

  /**
   * The class of the bean that was called.
   *
   * @return the class as written, never a proxy's
   */
  Class<?> beanClass();

  /**
   * The method that was called.
   *
   * @return a method of the bean's class or of a supertype
   */
  Method method();

  /**
   * The arguments of the call. They are the caller's objects, not copies, unless the call is
   * durable.
   *
   * @return an unmodifiable list, which may hold {@code null}
   */
  List<@Nullable Object> arguments();

  /**
   * The executor that the method runs on.
   *
   * @return its name, or its qualifiers (such as {@code @Mail}) if it has no name
   */
  String executorName();
}
