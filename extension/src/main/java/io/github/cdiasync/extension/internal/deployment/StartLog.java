package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a healthy start says: one line, and the table of methods at debug level. */
final class StartLog {
  private StartLog() {}

  static void write(List<MethodPlan> plans) {
    Map<String, Long> byExecutor =
        plans.stream()
            .collect(
                Collectors.groupingBy(
                    MethodPlan::executorName, TreeMap::new, Collectors.counting()));
    StringJoiner line = new StringJoiner(", ", ": ", "").setEmptyValue("");
    byExecutor.forEach((name, count) -> line.add(count + " on " + Names.quote(name)));
    Log.info(
        "cdi-async runs "
            + plans.size()
            + " asynchronous method"
            + (plans.size() == 1 ? "" : "s")
            + line);
    Log.debug(
        () ->
            plans.stream()
                .map(plan -> "\n  " + plan)
                .collect(Collectors.joining("", "Asynchronous methods:", "")));
  }
}
