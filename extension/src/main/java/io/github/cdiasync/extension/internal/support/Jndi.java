package io.github.cdiasync.extension.internal.support;

import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.Arrays;
import java.util.Optional;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Looks names up, in a runtime that may have no naming service at all. */
public final class Jndi {
  private Jndi() {}

  /** Whether a name that a user gave is meant for JNDI, and is not a bean's or a short one. */
  public static boolean isName(String name) {
    return name.startsWith("java:") || name.contains("/");
  }

  /** What is bound to the name, if anything can be had under it from this thread. */
  @SuppressWarnings("BanJNDI") // Names come from the application's own annotations and settings.
  public static Optional<Object> lookUp(String name) {
    try {
      return Optional.ofNullable(InitialContext.doLookup(name));
    } catch (NamingException | RuntimeException | LinkageError missing) {
      // Servers differ in which exception they use for a name that is not bound.
      Log.debug(() -> "Nothing found under JNDI name " + Names.quote(name) + ": " + missing);
      return Optional.empty();
    }
  }

  /** The first of the names that is bound to the given type. */
  public static <T> Optional<T> first(Class<T> type, String... names) {
    return Arrays.stream(names)
        .flatMap(name -> lookUp(name).stream())
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }
}
