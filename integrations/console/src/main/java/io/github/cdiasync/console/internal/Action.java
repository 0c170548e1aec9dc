package io.github.cdiasync.console.internal;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** What an operator can do to calls. Each is confirmed first. */
enum Action {
  CANCEL(
      "Cancel",
      "Cancelled",
      "call",
      "A call that waits will never run. One that runs is interrupted, and not tried again."),
  RETRY("Retry", "Put back", "dead letter", "Each runs again, from attempt 1."),
  DELETE(
      "Delete",
      "Deleted",
      "dead letter",
      "Each is deleted for good, with its arguments and its error.");

  final String label;
  final String done;
  final String noun;
  final String effect;

  Action(String label, String done, String noun, String effect) {
    this.label = label;
    this.done = done;
    this.noun = noun;
    this.effect = effect;
  }

  static List<Action> on(State state) {
    return state == State.DEAD ? List.of(RETRY, DELETE) : List.of(CANCEL);
  }

  static Action named(String name) {
    return Arrays.stream(values())
        .filter(action -> action.parameter().equals(name))
        .findFirst()
        .orElseThrow(() -> Refusal.badRequest("There is no such action."));
  }

  String parameter() {
    return name().toLowerCase(Locale.ROOT);
  }

  String confirmation(Filter filter, String back) {
    return filter.link("confirm", "action", parameter(), "back", back);
  }

  /** The calls that it would change. */
  CallQuery select(Filter filter) {
    CallQuery query = filter.query();
    State state = query.state();
    if (state == null ? query.id() == null : !on(state).contains(this)) {
      throw Refusal.badRequest(label + " needs the id of a call, or a state that it applies to.");
    }
    return this == CANCEL ? query : query.withState(State.DEAD);
  }

  long applyTo(CallQuery query, AsyncAdmin admin) {
    return switch (this) {
      case CANCEL -> admin.cancel(query);
      case RETRY -> admin.retry(query);
      case DELETE -> admin.delete(query);
    };
  }
}
