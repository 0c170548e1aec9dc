package io.github.cdiasync.console.internal;

import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.extension.internal.admin.Overview;
import io.github.cdiasync.extension.internal.admin.Overview.MethodState;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.internal.text.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The model of the first page. */
record OverviewPage(
    Verdict verdict,
    List<Count> totals,
    List<Span> spans,
    List<Chart> charts,
    List<ExecutorRow> executors,
    List<MethodRow> methods,
    List<NodeRow> nodes) {
  private static final List<Duration> SPANS =
      List.of(Duration.ofMinutes(5), Duration.ofMinutes(30), Duration.ofHours(2));

  /** The calls in one state. The link is empty if there are none. */
  record Count(String label, String style, String number, String link) {}

  record Span(String label, String link, boolean current) {}

  record ExecutorRow(String name, String waiting, String running, String oldest) {}

  record MethodRow(
      String name,
      String brief,
      String link,
      String executor,
      boolean stored,
      boolean paused,
      List<Count> counts,
      String oldest,
      String succeeded,
      String failed) {}

  record NodeRow(
      String name,
      boolean isThisOne,
      boolean silent,
      Words.Time started,
      Words.Time seen,
      String takes) {}

  /** Takes the charts' span in minutes, or an empty text for one that fits the history. */
  static View view(Operations operations, History history, String minutes) {
    Duration span = span(minutes, history);
    Overview.Reading reading = operations.overview().read();
    MethodLoad total = new MethodLoad();
    reading.methods().forEach(method -> total.add(method.load()));
    List<History.Totals> ended = history.last(span, Chart.BARS);
    OverviewPage page =
        new OverviewPage(
            Verdict.of(
                reading,
                total,
                operations.engine().stalls().list(),
                history.last(SPANS.get(0), 1).get(0).failed()),
            counts(total, Filter.NONE),
            SPANS.stream()
                .map(
                    each ->
                        new Span(
                            each.toMinutes() + " min",
                            "./?minutes=" + each.toMinutes(),
                            each.equals(span)))
                .toList(),
            List.of(
                Chart.of(
                    "succeeded",
                    "good",
                    span,
                    ended.stream().map(History.Totals::succeeded).toList()),
                Chart.of(
                    "failed", "bad", span, ended.stream().map(History.Totals::failed).toList())),
            executors(reading.methods()),
            methods(reading.methods(), operations.engine().stats()),
            reading.nodes().stream().map(OverviewPage::row).toList());
    return new View("overview", "overview", "Overview", true, page);
  }

  private static Duration span(String minutes, History history) {
    if (minutes.isEmpty()) {
      return SPANS.stream()
          .filter(span -> span.compareTo(history.length()) >= 0)
          .findFirst()
          .orElse(SPANS.get(SPANS.size() - 1));
    }
    return SPANS.stream()
        .filter(span -> minutes.equals("" + span.toMinutes()))
        .findFirst()
        .orElseThrow(() -> Refusal.badRequest("The charts can show 5, 30 or 120 minutes."));
  }

  private static List<Count> counts(MethodLoad load, Filter filter) {
    return Arrays.stream(State.values())
        .map(
            state ->
                new Count(
                    Words.name(state),
                    filter.in(state).state(),
                    Words.count(load, state),
                    load.count(state) == 0 ? "" : filter.in(state).link("calls")))
        .toList();
  }

  private static String oldest(MethodLoad load) {
    return load.count(State.WAITING) == 0 ? "" : Words.duration(load.longestWait());
  }

  private static List<ExecutorRow> executors(List<MethodState> methods) {
    Map<String, MethodLoad> loads = new TreeMap<>();
    for (MethodState method : methods) {
      method
          .executor()
          .ifPresent(
              name -> loads.computeIfAbsent(name, first -> new MethodLoad()).add(method.load()));
    }
    List<ExecutorRow> rows = new ArrayList<>();
    loads.forEach(
        (name, load) ->
            rows.add(
                new ExecutorRow(
                    name,
                    Words.count(load, State.WAITING),
                    Words.count(load, State.RUNNING),
                    oldest(load))));
    return rows;
  }

  private static List<MethodRow> methods(List<MethodState> methods, AsyncStats stats) {
    Map<String, History.Totals> ended = new HashMap<>();
    stats
        .methods()
        .forEach(
            figures ->
                ended.put(
                    Names.method(figures.beanClass(), figures.method()),
                    History.Totals.of(figures)));
    return methods.stream()
        .map(method -> row(method, ended.getOrDefault(method.name(), new History.Totals(0, 0))))
        .toList();
  }

  private static MethodRow row(MethodState method, History.Totals ended) {
    Filter filter = Filter.ofMethod(method.name());
    return new MethodRow(
        method.name(),
        Words.brief(method.name()),
        filter.link("calls"),
        method.executor().orElse("not on this node"),
        method.stored(),
        method.paused(),
        counts(method.load(), filter),
        oldest(method.load()),
        Words.number(ended.succeeded()),
        Words.number(ended.failed()));
  }

  private static NodeRow row(StoreAdmin.Node node) {
    return new NodeRow(
        node.name(),
        node.isThisOne(),
        node.silent(),
        Words.time(node.startedAt()),
        Words.time(node.seenAt()),
        node.consumers() == 0
            ? "only stores calls"
            : "up to " + Words.count(node.consumers(), "call"));
  }
}
