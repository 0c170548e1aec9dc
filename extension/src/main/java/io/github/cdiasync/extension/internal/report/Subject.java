package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;

/**
 * What a problem is about.
 *
 * @param location a stack-frame line, which an IDE turns into a link; empty for a setting
 */
public record Subject(String name, String location) {

  public static Subject of(Class<?> beanClass, Method method) {
    Class<?> declarer = method.getDeclaringClass();
    String outer = declarer.getName().replaceFirst(".*\\.", "").replaceFirst("\\$.*", "");
    return new Subject(
        Names.method(beanClass, method),
        "at " + declarer.getName() + "." + method.getName() + "(" + outer + ".java:0)");
  }

  public static Subject of(String name) {
    return new Subject(name, "");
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
