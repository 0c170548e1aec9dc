package io.github.cdiasync.internal.figures;

import io.github.cdiasync.AsyncStats;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All figures at one moment. */
public record Stats(Figures total, List<MethodFigures> methods, Map<String, Figures> executors)
    implements AsyncStats {

  public static Stats read(Collection<Ledger> ledgers) {
    List<MethodFigures> methods = ledgers.stream().map(Ledger::read).toList();
    Figures total = Tally.ZERO;
    Map<String, Figures> executors = new TreeMap<>();
    for (MethodFigures method : methods) {
      total = Tally.sum(total, method);
      executors.merge(method.executorName(), Tally.sum(Tally.ZERO, method), Tally::sum);
    }
    return new Stats(total, methods, Collections.unmodifiableMap(executors));
  }
}
