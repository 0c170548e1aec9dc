package io.github.cdiasync.console.internal;

import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Instant;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Asks whether to act, and then acts. */
record Actions(Operations admin, Access access) {
  private static final int MOST_COUNTED = 100_000;

  /** One of our own pages, so that a link cannot send the user to another site. */
  private static final Pattern BACK = Pattern.compile("(calls|schedules)?(\\?[\\w%&=.+*-]*)?");

  /** The model of the confirmation. */
  record Confirmation(
      Filter filter,
      String action,
      String label,
      String effect,
      String until,
      long count,
      String back) {}

  /** A call that comes after the count is left alone, so nothing is changed unseen. */
  View confirm(HttpServletRequest request) {
    access.checkMayAct(request);
    Action action = Action.named(Filter.text(request, "action"));
    Filter filter = Filter.of(request, access);
    String until = filter.id().isEmpty() ? "" + System.currentTimeMillis() : "";
    long count = admin.countUpTo(MOST_COUNTED + 1, select(action, filter, until));
    if (count == 0) {
      throw new Refusal(404, "Nothing to " + action.parameter(), nothingLeft(action, filter));
    }
    String label =
        action.label
            + (count > MOST_COUNTED ? " more than " : " ")
            + Words.count(Math.min(count, MOST_COUNTED), action.noun);
    return new View(
        "confirm",
        "calls",
        label + "?",
        false,
        new Confirmation(
            filter, action.parameter(), label, action.effect, until, count, back(request)));
  }

  private static CallQuery select(Action action, Filter filter, String until) {
    try {
      CallQuery query = action.select(filter);
      return until.isEmpty() ? query : query.withUntil(Instant.ofEpochMilli(Long.parseLong(until)));
    } catch (NumberFormatException notATime) {
      throw Refusal.badRequest("The form's time cannot be read.");
    }
  }

  private static String nothingLeft(Action action, Filter filter) {
    if (filter.id().isEmpty()) {
      return "No " + action.noun + " matches any longer.";
    }
    return action == Action.CANCEL
        ? "That call has just ended, or has been cancelled already."
        : "That dead letter has just been retried or deleted.";
  }

  static String back(HttpServletRequest request) {
    String back = Filter.text(request, "back");
    if (!BACK.matcher(back).matches()) {
      throw Refusal.badRequest("The address to go back to is not one of the console's.");
    }
    return back;
  }

  /** Does what a form asks for, and returns what to tell the user. */
  String act(HttpServletRequest request) {
    access.checkMayAct(request);
    access.checkToken(request);
    String name = Filter.text(request, "action");
    Filter filter = Filter.of(request, access);
    String asked =
        "In the console, "
            + Names.quote(request.getUserPrincipal().getName())
            + " asked to "
            + name
            + " ";
    return switch (name) {
      case "pause", "resume", "run" ->
          logged(asked + Names.quote(filter.method()), () -> onMethod(name, filter.method()));
      default -> {
        Action action = Action.named(name);
        CallQuery query = select(action, filter, Filter.text(request, "until"));
        checkCount(query, Filter.text(request, "count"));
        yield logged(asked + query, () -> onCalls(action, filter, query));
      }
    };
  }

  /** Calls that were made before the confirmation may have come into its state since. */
  private void checkCount(CallQuery query, String confirmed) {
    if (!confirmed.matches("[0-9]{1,9}")) {
      throw Refusal.badRequest("The form does not say how many calls were confirmed.");
    }
    if (admin.countUpTo(MOST_COUNTED + 1, query) > Long.parseLong(confirmed)) {
      throw new Refusal(
          409,
          "Nothing was done",
          "More calls match now than you have confirmed. Repeat the action to see their number.");
    }
  }

  /** One that fails is logged too, since it may be partly done. */
  private static String logged(String request, Supplier<String> action) {
    String result = "It failed.";
    try {
      result = action.get();
      return result;
    } finally {
      Log.info(request + ": " + Names.quote(result));
    }
  }

  private String onCalls(Action action, Filter filter, CallQuery query) {
    long count = action.applyTo(query, admin);
    return count == 0
        ? "Nothing was done. " + nothingLeft(action, filter)
        : action.done + " " + Words.count(count, action.noun) + ".";
  }

  private String onMethod(String action, String method) {
    String name = Words.brief(method);
    return switch (action) {
      case "pause" -> {
        admin.pause(method);
        yield "Paused " + name + ". Its running calls go on, and the others wait.";
      }
      case "resume" -> {
        admin.resume(method);
        yield "Resumed " + name + ".";
      }
      default ->
          admin.runNow(method)
              ? "Made a call of " + name + "."
              : "Nothing was done. A call of " + name + " is still under way.";
    };
  }
}
