package io.github.cdiasync.junit.internal;

import io.github.cdiasync.internal.call.Body;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.text.Names;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Writes down where calls are, and where they were made. */
record CallReport(Tracker tracker, Dispatcher dispatcher) {
  private static final int MOST_CALLS = 20;
  private static final int MOST_FRAMES = 20;

  String of(List<Call> calls) {
    StringBuilder text = new StringBuilder(calls.size() + " call(s) in flight:");
    calls.stream()
        .sorted(Comparator.comparing(Call::isWaiting))
        .limit(MOST_CALLS)
        .forEach(call -> describe(call, text));
    if (calls.size() > MOST_CALLS) {
      text.append("\n  and ").append(calls.size() - MOST_CALLS).append(" more");
    }
    return text.toString();
  }

  private void describe(Call call, StringBuilder text) {
    text.append("\n  ").append(call);
    tracker.siteOf(call).stream()
        .flatMap(site -> Arrays.stream(call.services().stacks().fromCaller(site)))
        .findFirst()
        .ifPresent(caller -> text.append("\n    was called at ").append(caller));
    Thread worker = call.attempt().runningOn();
    text.append("\n    ");
    if (worker != null) {
      text.append(call.isEnded() ? "has its outcome, but still runs" : "runs")
          .append(" on thread ")
          .append(Names.quote(worker.getName()));
      Arrays.stream(worker.getStackTrace())
          .takeWhile(frame -> !frame.getClassName().equals(Body.class.getName()))
          .limit(MOST_FRAMES)
          .forEach(frame -> text.append("\n      at ").append(frame));
    } else if (call.isEnded()) {
      text.append("has its outcome, and an observer, a callback or a listener is busy with it");
    } else if (call.isWaiting()) {
      text.append(dispatcher.obstacleOf(call));
    } else {
      text.append("has returned a stage that is not complete");
    }
  }
}
