package io.github.cdiasync.internal.text;

import java.util.Arrays;
import java.util.List;

/** Trims stack traces to what a user wrote. */
public final class Stacks {
  private static final List<String> PLUMBING =
      List.of(
          "io.github.cdiasync.internal.",
          "io.github.cdiasync.extension.internal.",
          "io.github.cdiasync.junit.internal.",
          "org.jboss.weld.",
          "org.jboss.as.",
          "org.jboss.invocation.",
          "java.lang.reflect.",
          "jdk.internal.reflect.");

  private Stacks() {}

  /** Drops the frames of the library and the container that lie above the one that made a call. */
  public static StackTraceElement[] fromCaller(StackTraceElement[] stack) {
    return Arrays.stream(stack).dropWhile(Stacks::isPlumbing).toArray(StackTraceElement[]::new);
  }

  private static boolean isPlumbing(StackTraceElement frame) {
    String name = frame.getClassName();
    return name.contains("$$_Weld")
        || name.contains(".$Proxy")
        || PLUMBING.stream().anyMatch(name::startsWith);
  }
}
