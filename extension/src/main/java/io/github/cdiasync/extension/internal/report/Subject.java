package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * What a problem is about.
 *
 * @param location null for a setting, or for a class as a whole
 */
public record Subject(String name, @Nullable Location location) {
  public static Subject of(Class<?> beanClass, Method method) {
    return new Subject(Names.method(beanClass, method), new Location.StartOf(method));
  }

  /** A method, with the place of a call to it. */
  public static Subject of(Class<?> beanClass, Method method, StackTraceElement call) {
    return new Subject(Names.method(beanClass, method), new Location.Known(call));
  }

  public static Subject of(String name) {
    return new Subject(name, null);
  }

  /** Whether this is the named class or method, or a method of that class. */
  boolean isIn(String place) {
    String wanted = place.replace('$', '.');
    String own = name.replace('$', '.');
    return own.equals(wanted)
        || own.startsWith(wanted + "(")
        || own.replaceFirst("\\.[^.(]+\\(.*", "").equals(wanted);
  }
}
