package io.github.cdiasync.console.internal;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the list of calls and a call's own page both show. A text that does not apply is empty. */
record CallRow(
    String id,
    String shortId,
    String link,
    String method,
    String brief,
    String methodLink,
    String state,
    String style,
    String key,
    String status,
    CallInfo.@Nullable Progress bar,
    String progress,
    Words.Time made,
    String attempt,
    String error,
    List<Button> buttons) {
  private static final int SHORT_ID = 8;

  /** A link to the page that asks whether to do it. */
  record Button(String label, String link) {}

  /** Takes the address to come back to after an action. */
  static CallRow of(CallInfo call, Access access, String back) {
    Filter own = Filter.ofCall(call.id());
    boolean stopping = call instanceof FoundCall found && found.stopping;
    return new CallRow(
        call.id(),
        call.id().substring(Math.max(0, call.id().length() - SHORT_ID)),
        own.link("call"),
        call.method(),
        Words.brief(call.method()),
        Filter.ofMethod(call.method()).link("calls"),
        Words.name(call.state()),
        own.in(call.state()).state(),
        access.showsArguments() ? call.key().orElse("") : "",
        stopping ? "was told to stop" : status(call),
        call.progress().filter(progress -> progress.total() > 0).orElse(null),
        call.progress().map(CallRow::words).orElse(""),
        Words.time(call.madeAt()),
        call.attempt() == 0 ? "" : "" + call.attempt(),
        call.failures().isEmpty() ? "" : call.failures().get(call.failures().size() - 1).error(),
        stopping
            ? List.of()
            : Action.on(call.state()).stream()
                .map(action -> new Button(action.label, action.confirmation(own, back)))
                .toList());
  }

  private static String words(CallInfo.Progress progress) {
    return Words.number(progress.done())
        + (progress.total() == 0 ? " done" : " of " + Words.number(progress.total()));
  }

  private static String status(CallInfo call) {
    if (call.state() == State.DEAD) {
      return "failed "
          + Words.time(call.failures().get(call.failures().size() - 1).at()).relative();
    }
    return call.dueAt()
        .map(due -> "starts " + Words.time(due).relative())
        .or(() -> call.waitsFor().map(what -> "waits for " + what))
        .orElseGet(() -> call.node().map(node -> "on " + node).orElse("on this node"));
  }
}
