package io.github.cdiasync.internal.stats;

import io.github.cdiasync.AsyncStats;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All statistics at one moment. */
public record Stats(Figures total, List<MethodFigures> methods, Map<String, Figures> executors)
    implements AsyncStats {

  public static Stats read(Collection<MethodCounters> counters) {
    List<MethodFigures> methods = counters.stream().map(MethodCounters::read).toList();
    Figures total = Counts.ZERO;
    Map<String, Figures> executors = new TreeMap<>();
    for (MethodFigures method : methods) {
      total = Counts.sum(total, method);
      executors.merge(method.executorName(), Counts.sum(Counts.ZERO, method), Counts::sum);
    }
    return new Stats(total, methods, Collections.unmodifiableMap(executors));
  }
}
