package io.github.cdiasync.console.internal;

import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Overview;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.internal.runtime.Stalls.Stall;
import java.util.ArrayList;
import java.util.List;

/**
 * Says at a glance whether all is well.
 *
 * @param style "good", "warn" or "bad"
 */
record Verdict(String style, String headline, List<Finding> findings) {
  /** The link and the details may be empty. */
  record Finding(String text, String link, String details) {}

  static Verdict of(
      Overview.Reading reading, MethodLoad total, List<Stall> stalls, long recentFailures) {
    List<Finding> findings = new ArrayList<>();
    reading
        .storeProblems()
        .forEach(
            (place, why) ->
                findings.add(
                    new Finding(
                        "The " + place + " cannot be used. Its calls are missing below.",
                        "",
                        why)));
    for (Stall stall : stalls) {
      findings.add(
          new Finding(
              Words.brief(stall.method()) + " is stalled: " + stall.kind().words + ".",
              Filter.ofMethod(stall.method()).link("calls"),
              stall.warning()));
    }
    boolean serious = !findings.isEmpty();
    reading.nodes().stream()
        .filter(StoreAdmin.Node::silent)
        .forEach(
            node ->
                findings.add(
                    new Finding(
                        "The node "
                            + node.name()
                            + " was last seen "
                            + Words.time(node.seenAt()).relative()
                            + ".",
                        "",
                        "")));
    if (total.count(State.DEAD) > 0) {
      String are = total.count(State.DEAD) == 1 ? " dead letter waits" : " dead letters wait";
      findings.add(
          new Finding(
              Words.count(total, State.DEAD) + are + " to be retried or deleted.",
              Filter.NONE.in(State.DEAD).link("calls"),
              ""));
    }
    if (recentFailures > 0) {
      findings.add(
          new Finding(
              Words.count(recentFailures, "failure")
                  + " on this node in the last 5 minutes. The log has the causes.",
              "",
              ""));
    }
    for (Overview.MethodState method : reading.methods()) {
      String link = Filter.ofMethod(method.name()).link("calls");
      if (method.paused()) {
        findings.add(new Finding(Words.brief(method.name()) + " is paused.", link, ""));
      } else if (method.executor().isEmpty() && method.load().count(State.WAITING) > 0) {
        findings.add(
            new Finding(
                "Calls of " + method.name() + " wait, and this node has no such method.",
                link,
                ""));
      }
    }
    if (findings.isEmpty()) {
      return new Verdict("good", "All is well", findings);
    }
    return serious
        ? new Verdict("bad", "Work is held up", findings)
        : new Verdict("warn", "Something needs a look", findings);
  }
}
