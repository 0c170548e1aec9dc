package io.github.cdiasync.jms.internal.store;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingInt;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The consumers for the methods that share an executor and a limit. A busy group takes no more
 * messages, and does not hold up the other groups.
 *
 * @param selector null for every message
 */
record ConsumerGroup(Collection<DurableMethod> methods, @Nullable String selector, int consumers) {
  /** The largest group also takes the messages that no other selects, so that none is left. */
  static List<ConsumerGroup> divide(
      Collection<DurableMethod> methods, int consumers, Settings settings) {
    ToIntFunction<List<DurableMethod>> size = group -> group.get(0).mostAtOnce(consumers, settings);
    List<List<DurableMethod>> groups =
        methods.stream()
            .sorted(comparing(DurableMethod::name))
            .collect(groupingBy(DurableMethod::bottleneck))
            .values()
            .stream()
            .sorted(comparingInt(size).reversed().thenComparing(group -> group.get(0).name()))
            .toList();
    List<DurableMethod> others = groups.stream().skip(1).flatMap(List::stream).toList();
    String property = StoredMessage.METHOD;
    String rest =
        others.isEmpty() ? null : property + " IS NULL OR " + property + " NOT IN " + names(others);
    List<ConsumerGroup> all = new ArrayList<>();
    for (List<DurableMethod> group : groups) {
      String selector = all.isEmpty() ? rest : property + " IN " + names(group);
      all.add(new ConsumerGroup(group, selector, size.applyAsInt(group)));
    }
    return all;
  }

  private static String names(List<DurableMethod> methods) {
    return methods.stream()
        .map(method -> "'" + method.name().replace("'", "''") + "'")
        .collect(joining(", ", "(", ")"));
  }
}
