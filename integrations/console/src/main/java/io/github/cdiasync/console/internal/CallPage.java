package io.github.cdiasync.console.internal;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.Operations;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The model of one call's page. */
record CallPage(
    CallRow call,
    Words.@Nullable Time due,
    String thread,
    boolean showsArguments,
    List<String> arguments,
    List<Failed> failures,
    boolean hasFailed,
    String stackTrace) {
  private static final int LONGEST_ARGUMENT = 2000;

  record Failed(String attempt, Words.Time at, String error) {}

  static View view(Operations operations, Access access, String id) {
    if (id.isEmpty()) {
      throw Refusal.badRequest("The address has no id of a call.");
    }
    CallInfo call =
        operations
            .find(id)
            .orElseThrow(
                () ->
                    new Refusal(
                        404,
                        "This call is gone",
                        "It has ended, or no call has this id. A call in memory is known only to its own node."));
    CallPage model =
        new CallPage(
            CallRow.of(call, access, Filter.NONE.in(call.state()).link("calls")),
            call.dueAt().map(Words::time).orElse(null),
            call.thread().orElse(""),
            access.showsArguments(),
            access.showsArguments() && call instanceof FoundCall found
                ? arguments(found)
                : List.of(),
            call.failures().stream()
                .map(
                    failure ->
                        new Failed(
                            failure.attempt() == 0 ? "last" : "" + failure.attempt(),
                            Words.time(failure.at()),
                            failure.error()))
                .toList(),
            !call.failures().isEmpty(),
            call.stackTrace().orElse(""));
    return new View("call", "calls", Words.brief(call.method()), true, model);
  }

  private static List<String> arguments(FoundCall call) {
    try {
      return call.arguments.get().stream()
          .map(String::valueOf)
          .map(
              text ->
                  text.length() > LONGEST_ARGUMENT
                      ? text.substring(0, LONGEST_ARGUMENT) + "…"
                      : text)
          .toList();
    } catch (RuntimeException | StackOverflowError unprintable) {
      return List.of("A toString() threw " + unprintable.getClass().getName());
    }
  }
}
