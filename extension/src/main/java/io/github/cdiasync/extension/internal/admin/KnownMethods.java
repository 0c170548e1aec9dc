package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Selection.Target;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.resolve.KeyReader;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.text.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The application's asynchronous methods, by the names that operators use. */
public final class KnownMethods {
  private final Queue<Known> all = new ConcurrentLinkedQueue<>();

  record Known(MethodPlan plan, Optional<KeyReader> keys) {
    boolean isStored() {
      return plan.gate().isEmpty();
    }
  }

  public void add(MethodPlan plan, Optional<KeyReader> keys) {
    all.add(new Known(plan, keys));
  }

  Stream<Known> all() {
    return all.stream();
  }

  /** Those with one of the names, which must be in full. */
  List<Known> withNames(Collection<String> names) {
    return all().filter(known -> names.contains(known.plan.name())).toList();
  }

  /** The full names that a name stands for. Throws if there is none. */
  Set<String> resolve(String name, List<StoreAdmin> stores) {
    List<String> names = all().map(known -> known.plan.name()).toList();
    Set<String> found = new TreeSet<>();
    names.stream()
        .filter(full -> full.equals(name) || full.startsWith(name + "("))
        .forEach(found::add);
    if (found.isEmpty()) {
      stores.forEach(store -> store.methodStoredAs(name).ifPresent(found::add));
    }
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "No asynchronous method has the name "
              + Names.quote(name)
              + "."
              + Nearest.to(
                      name,
                      names.stream()
                          .map(
                              full ->
                                  name.contains("(") ? full : full.substring(0, full.indexOf('(')))
                          .toList())
                  .map(nearest -> " The nearest is " + nearest + ".")
                  .orElse(""));
    }
    return found;
  }

  Selection select(CallQuery query, List<StoreAdmin> stores) {
    Set<String> names = query.method() == null ? null : resolve(query.method(), stores);
    List<@Nullable Object> key = query.key();
    if (key == null) {
      return new Selection(
          names == null ? null : names.stream().map(name -> new Target(name, null)).toList(),
          query);
    }
    List<Target> targets = new ArrayList<>();
    String why =
        names == null
            ? "No method has an @Async.Key"
            : String.join(", ", names) + " has no @Async.Key on this node";
    for (Known known : names == null ? List.copyOf(all) : withNames(names)) {
      try {
        known.keys.ifPresent(keys -> targets.add(new Target(known.plan.name(), keys.parse(key))));
      } catch (IllegalArgumentException misfit) {
        why = "The key does not fit " + known.plan.name() + ": " + misfit.getMessage();
      }
    }
    if (targets.isEmpty()) {
      throw new IllegalArgumentException(why + ".");
    }
    return new Selection(targets, query);
  }

  /** Whether a store may have calls of the method. If not, it need not be reachable. */
  boolean mayBeStored(String name) {
    return withNames(Set.of(name)).stream().allMatch(Known::isStored);
  }
}
