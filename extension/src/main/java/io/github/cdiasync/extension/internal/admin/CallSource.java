package io.github.cdiasync.extension.internal.admin;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The selected calls in one place, such as the memory or a table of dead letters. Each action
 * returns how many calls it changed.
 */
public interface CallSource {
  /** Names it in the address of a page. It has no colon. */
  String name();

  /**
   * Finds calls, always in the same order.
   *
   * @param after null, or the {@link FoundCall#position} of a call. It may be any text that a user
   *     has typed.
   */
  List<FoundCall> find(@Nullable String after, int size);

  /** It may stop counting at the given number. */
  long count(long enough);

  /** Adds its calls to the loads of their methods. It must be quick, however many there are. */
  void addTo(Function<String, MethodLoad> loads);

  default long cancel() {
    return 0;
  }

  default long retry() {
    return 0;
  }

  default long delete() {
    return 0;
  }

  /** Reads a number that is part of a position. */
  static long number(String position) {
    if (!position.matches("-?[0-9]{1,18}")) {
      throw badPage();
    }
    return Long.parseLong(position);
  }

  static IllegalArgumentException badPage() {
    return new IllegalArgumentException("There is no such page. Begin again with the first.");
  }
}
