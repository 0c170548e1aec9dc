package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Lazy;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;

/**
 * Executors whose JNDI names cannot be judged while the deployment is validated, because the server
 * binds the application's own names only when it starts it. They are judged then.
 */
final class LateNames {
  private record Search(Lazy<Executor> executor, Report ifMissing) {}

  private final Map<List<String>, Search> searches = new ConcurrentHashMap<>();
  private volatile boolean settled;

  /** Whether the application has started, so that a name which is missing stays missing. */
  boolean areSettled() {
    return settled;
  }

  /** The executor under the first of the names that turns out to be bound. */
  Supplier<Executor> firstOf(List<String> jndiNames, Report ifMissing) {
    Search search =
        searches.computeIfAbsent(
            jndiNames,
            names ->
                new Search(new Lazy<>("the executor " + names, () -> find(names)), new Report()));
    search.ifMissing.addAll(ifMissing);
    return search.executor;
  }

  private static Executor find(List<String> jndiNames) {
    return Jndi.first(Executor.class, jndiNames.toArray(String[]::new))
        .orElseThrow(
            () -> new RejectedExecutionException("no Executor is bound to any of " + jndiNames));
  }

  /** Looks each executor up for good, and reports those that are not there. */
  void settle(Report report) {
    settled = true;
    for (Search search : searches.values()) {
      try {
        search.executor.get();
      } catch (RejectedExecutionException missing) {
        report.addAll(search.ifMissing);
      }
    }
  }
}
