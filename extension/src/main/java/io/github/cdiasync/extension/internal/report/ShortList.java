package io.github.cdiasync.extension.internal.report;

import java.util.Collection;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Lists things in a message, however many there are. */
public final class ShortList {
  private static final int MAX_ITEMS = 20;

  private ShortList() {}

  /** Such as {@code a, b, c}, or the first items followed by {@code and 980 more}. */
  public static <T> String of(Collection<T> items, Function<? super T, String> describe) {
    int more = items.size() - MAX_ITEMS;
    return items.stream().limit(MAX_ITEMS).map(describe).collect(Collectors.joining(", "))
        + (more > 0 ? " and " + more + " more" : "");
  }
}
