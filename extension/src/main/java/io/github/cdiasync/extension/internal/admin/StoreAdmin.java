package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.extension.internal.schedule.RunningSchedule;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What an operator can see and do in one store of durable calls. Methods are named as {@link
 * CallInfo#method()} gives them. The thread has no transaction.
 */
public interface StoreAdmin {
  /** "database" or "broker". */
  String place();

  /** Throws if the store cannot be used now. */
  void probe();

  /**
   * The method whose calls are stored under this name. Empty if there is none, and no such call.
   */
  Optional<String> methodStoredAs(String name);

  /** Where the selected calls are. They are cancelled from the last source to the first. */
  List<CallSource> sources(Selection selection);

  Set<String> paused();

  void setPaused(String method, boolean paused);

  default List<RunningSchedule> schedules() {
    return List.of();
  }

  default List<Node> nodes() {
    return List.of();
  }

  /**
   * A running application that uses the store, or one that has ended without saying so.
   *
   * @param consumers the most calls that it takes at once
   */
  record Node(
      String name,
      boolean isThisOne,
      Instant startedAt,
      Instant seenAt,
      boolean silent,
      int consumers) {}
}
