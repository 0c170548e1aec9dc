package io.github.cdiasync.console.internal;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Operations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The model of the list of calls. */
record CallsPage(
    Filter filter,
    boolean showsKeys,
    List<Option> methods,
    List<Tab> tabs,
    List<CallRow> calls,
    boolean any,
    String empty,
    List<CallRow.Button> bulk,
    String first,
    String next) {
  private static final int SIZE = 50;

  record Option(String name, String brief, boolean selected) {}

  record Tab(String label, String link, boolean current) {}

  static View view(Operations operations, Access access, Filter filter, String after) {
    CallQuery query = filter.query();
    AsyncAdmin.Page page = operations.find(query, SIZE, after.isEmpty() ? null : after);
    String here = filter.link("calls");
    State state = query.state();
    List<Action> bulk = state == null || page.calls().isEmpty() ? List.of() : Action.on(state);
    CallsPage model =
        new CallsPage(
            filter,
            access.showsArguments(),
            methods(operations, filter),
            tabs(filter),
            page.calls().stream().map(call -> CallRow.of(call, access, here)).toList(),
            !page.calls().isEmpty(),
            after.isEmpty()
                ? whyEmpty(filter, state)
                : "The calls that were on this page have moved on.",
            bulk.stream()
                .map(
                    action ->
                        new CallRow.Button(
                            action.label + " all", action.confirmation(filter, here)))
                .toList(),
            after.isEmpty() ? "" : here,
            page.next().map(next -> filter.link("calls", "after", next)).orElse(""));
    return new View(
        "calls",
        "calls",
        state == null
            ? "Calls"
            : state == State.DEAD ? "Dead letters" : Words.name(state) + " calls",
        true,
        model);
  }

  private static List<Option> methods(Operations operations, Filter filter) {
    return Stream.concat(operations.overview().methodNames().stream(), Stream.of(filter.method()))
        .filter(name -> !name.isEmpty())
        .distinct()
        .map(name -> new Option(name, Words.brief(name), name.equals(filter.method())))
        .sorted(Comparator.comparing(Option::brief))
        .toList();
  }

  private static List<Tab> tabs(Filter filter) {
    List<Tab> tabs =
        new ArrayList<>(
            List.of(new Tab("All", filter.in(null).link("calls"), filter.state().isEmpty())));
    for (State state : State.values()) {
      tabs.add(
          new Tab(
              Words.name(state), filter.in(state).link("calls"), filter.in(state).equals(filter)));
    }
    return tabs;
  }

  private static String whyEmpty(Filter filter, @Nullable State state) {
    String start =
        filter.in(null).equals(Filter.NONE) ? "No call " : "No call that matches the search ";
    if (state == null) {
      return start
          + "is open or dead. A call leaves this list when it ends, unless it becomes a dead letter.";
    }
    return start
        + switch (state) {
          case SCHEDULED -> "waits for a delay or a set time. Recurring runs are under Schedules.";
          case WAITING -> "waits to start. Those that were due have started or ended.";
          case RUNNING -> "is running. Calls in the memory of other nodes are not shown here.";
          case RETRYING -> "is between two attempts.";
          case DEAD -> "is a dead letter. A durable call becomes one when its last attempt fails.";
        };
  }
}
