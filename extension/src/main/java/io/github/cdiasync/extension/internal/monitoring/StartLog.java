package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** What a healthy start says: one line, and the table of methods at debug level. */
public final class StartLog {
  private StartLog() {}

  public static void write(List<ResolvedMethod> methods) {
    Map<String, Long> byExecutor =
        methods.stream()
            .collect(
                Collectors.groupingBy(
                    method -> method.destination().name(), TreeMap::new, Collectors.counting()));
    StringJoiner line = new StringJoiner(", ", ": ", "").setEmptyValue("");
    byExecutor.forEach((name, count) -> line.add(count + " on " + Names.quote(name)));
    Log.info(
        "cdi-async runs "
            + methods.size()
            + " asynchronous method"
            + (methods.size() == 1 ? "" : "s")
            + line);
    Log.debug(
        () ->
            methods.stream()
                .map(method -> "\n  " + method)
                .collect(Collectors.joining("", "Asynchronous methods:", "")));
  }
}
