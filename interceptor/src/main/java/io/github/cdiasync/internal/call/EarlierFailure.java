package io.github.cdiasync.internal.call;

import io.github.cdiasync.CallInfo;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A failed attempt, and those before it. It is short text, since an exception would take more
 * memory than the call.
 */
public record EarlierFailure(
    int attempt, long atMillis, String error, @Nullable EarlierFailure before) {
  /** How many failures a call remembers. */
  public static final int KEPT = 10;

  /** This one and those before it, up to a number. */
  @Nullable EarlierFailure latest(int count) {
    return count == 0
        ? null
        : new EarlierFailure(
            attempt, atMillis, error, before == null ? null : before.latest(count - 1));
  }

  List<CallInfo.Failure> oldestFirst() {
    List<CallInfo.Failure> all = before == null ? new ArrayList<>() : before.oldestFirst();
    all.add(new CallInfo.Failure(attempt, Instant.ofEpochMilli(atMillis), error));
    return all;
  }
}
