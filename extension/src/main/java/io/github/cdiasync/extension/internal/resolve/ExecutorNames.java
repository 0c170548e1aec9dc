package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Finds how the application spells its executors, which an environment variable does not tell. */
public final class ExecutorNames {
  private ExecutorNames() {}

  /** The names in use, given the methods of intercepted products too. */
  public static Set<String> inUse(
      AsyncBeans model, Stream<Declaration> ofProducts, Settings settings) {
    Report repeatedLater = new Report();
    Set<String> names = new HashSet<>(model.others().injectedExecutors());
    names.add(settings.get(Key.DEFAULT_EXECUTOR));
    Stream.concat(model.boundMethods(), ofProducts)
        .flatMap(declared -> Options.of(declared, settings, repeatedLater).executor().stream())
        .forEach(choice -> names.add(choice.name()));
    return names;
  }
}
