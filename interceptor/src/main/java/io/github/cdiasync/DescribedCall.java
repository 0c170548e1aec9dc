package io.github.cdiasync;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The call that {@link AsyncCall#of} makes. */
final class DescribedCall implements AsyncCall {
  private final Class<?> beanClass;
  private final Method method;
  private final List<@Nullable Object> arguments;
  private final String executorName;

  DescribedCall(
      Class<?> beanClass,
      Method method,
      List<? extends @Nullable Object> arguments,
      String executorName) {
    this.beanClass = requireNonNull(beanClass, "beanClass");
    this.method = requireNonNull(method, "method");
    this.arguments =
        Collections.unmodifiableList(new ArrayList<>(requireNonNull(arguments, "arguments")));
    this.executorName = requireNonNull(executorName, "executorName");
  }

  @Override
  public Class<?> beanClass() {
    return beanClass;
  }

  @Override
  public Method method() {
    return method;
  }

  @Override
  public List<@Nullable Object> arguments() {
    return arguments;
  }

  @Override
  public String executorName() {
    return executorName;
  }

  @Override
  public String toString() {
    return Names.call(beanClass, method, executorName);
  }
}
