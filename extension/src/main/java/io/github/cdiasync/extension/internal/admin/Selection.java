package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.internal.text.Names;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a query means in this application.
 *
 * @param targets null for the calls of any method, also of one that this node does not have
 */
public record Selection(@Nullable List<Target> targets, CallQuery query) {
  public static final Selection ALL = new Selection(null, CallQuery.all());

  /**
   * A method, and with {@link #byKey} one of its keys.
   *
   * @param method as {@link CallInfo#method()} gives it
   */
  public record Target(String method, @Nullable Object key) {}

  /** Reads a state as an operator types it. */
  public static CallInfo.State state(String text) {
    return Arrays.stream(CallInfo.State.values())
        .filter(state -> state.name().equalsIgnoreCase(text.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    Names.quote(text)
                        + " is not a state. Use scheduled, waiting, running, retrying or dead."));
  }

  public boolean byKey() {
    return query.key() != null;
  }

  public boolean includes(CallInfo.State state) {
    return query.state() == null || query.state() == state;
  }

  public boolean includes(Instant time) {
    return query.until() == null || !time.isAfter(query.until());
  }

  public boolean includes(String method, @Nullable Object key) {
    return targets == null || targets.contains(new Target(method, byKey() ? key : null));
  }
}
