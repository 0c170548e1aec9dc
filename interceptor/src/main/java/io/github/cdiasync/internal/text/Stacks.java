package io.github.cdiasync.internal.text;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Trims stack traces to what a user wrote.
 *
 * @param ofContainer tells by a class's name whether it belongs to the container or the server
 */
public record Stacks(Predicate<String> ofContainer) {
  public static final Stacks WITHOUT_CONTAINER = new Stacks(name -> false);

  private static final List<String> PLUMBING =
      List.of(
          "io.github.cdiasync.internal.",
          "io.github.cdiasync.extension.internal.",
          "io.github.cdiasync.junit.internal.",
          "java.lang.reflect.",
          "jdk.internal.reflect.");

  /** Drops the frames of the library and the container that lie above the one that made a call. */
  public StackTraceElement[] fromCaller(StackTraceElement[] stack) {
    return Arrays.stream(stack).dropWhile(this::isPlumbing).toArray(StackTraceElement[]::new);
  }

  private boolean isPlumbing(StackTraceElement frame) {
    String name = frame.getClassName();
    return name.contains(".$Proxy")
        || PLUMBING.stream().anyMatch(name::startsWith)
        || ofContainer.test(name);
  }
}
