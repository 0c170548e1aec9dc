package io.github.cdiasync.internal.runtime;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Stage;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Words the warning about a stall: the method, and what holds it up. */
public final class StallWarning {
  private static final int MAX_CALLS = 3;
  private static final int MAX_FRAMES = 15;

  private StallWarning() {}

  /**
   * The warning for one method.
   *
   * @param stuck its calls that are stuck in this way, oldest first
   * @param open every open call of the application
   */
  static String of(StallWatch.Kind kind, List<Call> stuck, List<Call> open, Duration limit) {
    Call oldest = stuck.get(0);
    String time = Names.duration(limit);
    String start = oldest + " is stalled: " + stuck.size() + " call(s) ";
    return switch (kind) {
      case WAITING ->
          start + "wait, and none has started or ended for " + time + ". " + cause(oldest, open);
      case UNCOMMITTED ->
          start
              + "wait for a commit. The oldest has waited "
              + time
              + " for its caller's transaction, which is still open.";
      case OVERRUNNING ->
          start
              + "were told to stop by a timeout or a cancel, and one is still running "
              + time
              + " later. It keeps its thread and its permit until it returns. Let it end when"
              + " interrupted, and give its blocking operations a time limit."
              + listing(stuck);
      case UNDELIVERED ->
          start
              + "have an outcome, and one has waited "
              + time
              + " for failure observers, callbacks or listeners. Make those quick."
              + listing(stuck.stream().filter(call -> call.attempt().worker() != null).toList());
    };
  }

  private static String cause(Call waiting, List<Call> open) {
    List<Call> holders = waiting.blockers();
    if (!holders.isEmpty() && waiting.attempt().waitsFor() == Stage.Wait.KEY) {
      return "The oldest waits for its key, which is held by:" + listing(holders);
    }
    if (!holders.isEmpty()) {
      return "The oldest waits for a permit under maxConcurrency, or under the limit of a @Stateless"
          + " bean's pool. A call that has one must not wait for a call that needs one. The permits are held by:"
          + listing(holders);
    }
    List<Call> busy =
        open.stream()
            .filter(call -> call.attempt().worker() != null)
            .filter(call -> call.executorName().equals(waiting.executorName()))
            .toList();
    return "The oldest waits for a thread of the executor, which "
        + (busy.isEmpty()
            ? "runs no asynchronous call now. It is busy with other work, or has lost the call."
            : "is busy with:" + listing(busy));
  }

  /** A line for each of the first calls, with the stack of its thread. */
  public static String listing(List<Call> calls) {
    return calls.stream()
            .limit(MAX_CALLS)
            .map(call -> "\n  " + call + ", which " + state(call))
            .collect(Collectors.joining())
        + (calls.size() > MAX_CALLS ? "\n  and " + (calls.size() - MAX_CALLS) + " more" : "");
  }

  private static String state(Call call) {
    Thread worker = call.attempt().worker();
    if (worker == null) {
      return call.isWaiting()
          ? "waits for " + call.attempt().waitsFor()
          : "returned a stage that is not complete";
    }
    CallInfo.Progress progress = call.attempt().progress();
    String done = progress == null ? "" : "has done " + progress + " and ";
    return Arrays.stream(worker.getStackTrace())
        .limit(MAX_FRAMES)
        .map(frame -> "\n    at " + frame)
        .collect(
            Collectors.joining("", done + "is on thread " + Names.quote(worker.getName()), ""));
  }
}
