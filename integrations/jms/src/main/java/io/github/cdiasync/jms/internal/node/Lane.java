package io.github.cdiasync.jms.internal.node;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.github.cdiasync.extension.internal.resolve.ResolvedMethod.Limit;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.jms.internal.broker.Letter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The methods that share an executor and a limit, and so their consumers. A lane that is busy takes
 * nothing more, and holds up no other.
 *
 * @param selector null for every message
 */
record Lane(@Nullable String selector, int consumers) {

  /** The widest lane also takes what no other does, so that no message is left lying. */
  static List<Lane> divide(Collection<DurableMethod> methods, int consumers, Settings settings) {
    List<List<DurableMethod>> groups =
        methods.stream()
            .sorted(comparing(DurableMethod::name))
            .collect(groupingBy(method -> List.of(method.plan().executorName(), method.limit())))
            .values()
            .stream()
            .sorted(
                comparing((List<DurableMethod> group) -> -width(group, consumers, settings))
                    .thenComparing(group -> group.get(0).name()))
            .toList();
    List<List<DurableMethod>> others = groups.subList(1, groups.size());
    String rest =
        (Letter.METHOD + " IS NULL OR " + Letter.METHOD + " NOT IN ")
            + names(others.stream().flatMap(List::stream).toList());
    List<Lane> lanes = new ArrayList<>();
    lanes.add(new Lane(others.isEmpty() ? null : rest, width(groups.get(0), consumers, settings)));
    for (List<DurableMethod> group : others) {
      lanes.add(new Lane(Letter.METHOD + " IN " + names(group), width(group, consumers, settings)));
    }
    return lanes;
  }

  private static int width(List<DurableMethod> group, int consumers, Settings settings) {
    DurableMethod any = group.get(0);
    String executor = any.plan().executorName();
    int threads =
        settings.find(Key.MAX_THREADS, executor).isPresent()
            ? settings.get(Key.MAX_THREADS, executor)
            : consumers;
    return Math.min(
        Math.min(consumers, threads), any.limit().map(Limit::permits).orElse(consumers));
  }

  private static String names(List<DurableMethod> methods) {
    return methods.stream()
        .map(method -> "'" + method.name().replace("'", "''") + "'")
        .collect(joining(", ", "(", ")"));
  }
}
