package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.extension.internal.executors.Destination;
import io.github.cdiasync.extension.internal.executors.ExecutorChoice;
import io.github.cdiasync.extension.internal.executors.ExecutorResolver;
import io.github.cdiasync.extension.internal.executors.Pools;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Resolves methods, and remembers which executors they asked for. */
public final class MethodResolver {
  private final Settings settings;
  private final ExecutorResolver executors;
  private final boolean hasTransactions;
  private final Set<String> wantedNames = ConcurrentHashMap.newKeySet();
  private final Set<String> wantedByReplaced = ConcurrentHashMap.newKeySet();
  private final Set<String> limitedExecutors = ConcurrentHashMap.newKeySet();

  public MethodResolver(Environment environment, Pools pools, boolean hasTransactions) {
    this.settings = environment.settings();
    this.executors = new ExecutorResolver(environment, pools);
    this.hasTransactions = hasTransactions;
  }

  /** Empty if the method has no executor; the report then says why. */
  public Optional<ResolvedMethod> resolve(Declaration declared, Report report) {
    Options options = Options.of(declared, settings, report);
    if (options.afterCommit() && !hasTransactions) {
      report.add(
          Code.NO_TRANSACTIONS,
          declared.subject(),
          "it has afterCommit, and this runtime has no transaction manager, so calls start at once",
          "Provide a TransactionManager bean, as Narayana does, or remove afterCommit");
    }
    if (options.executor().isEmpty()) {
      return Optional.empty();
    }
    ExecutorChoice choice = options.executor().get();
    wantedNames.add(choice.name());
    Optional<Destination> found =
        executors.resolve(choice, declared.beanClass(), declared.subject(), report);
    if (found.isPresent() && options.waitsInAStage()) {
      limitedExecutors.add(found.get().name());
    }
    return found.map(
        destination -> new ResolvedMethod(declared, options, destination, Optional.empty()));
  }

  /**
   * Counts the pools of a replaced bean's method as used, since they apply again when the
   * replacement is gone. Its own settings only draw a warning that 1.0.0 did not have.
   */
  public void checkReplaced(Declaration declared, Report report) {
    for (Setting setting : Options.overrides(declared, settings)) {
      report.add(
          Code.UNREAD_SETTING,
          setting.subject(),
          "CDI has replaced the bean " + declared.beanClass().getName() + ", so it has no effect",
          "Name the class that replaces it in the key");
    }
    Options options = Options.of(declared, settings, new Report());
    Optional<String> name = options.executor().map(choice -> poolName(choice.name()));
    name.ifPresent(wantedByReplaced::add);
    if (options.waitsInAStage()) {
      name.ifPresent(limitedExecutors::add);
    }
  }

  /** Reports a default executor that is set and does not exist, though no method runs on it. */
  public void checkDefault(Report report) {
    if (settings.find(Key.DEFAULT_EXECUTOR, "").isPresent() && !wantedNames.contains("")) {
      executors.resolve(
          ExecutorChoice.named(""), Object.class, Subject.of("the default executor"), report);
    }
  }

  /** Reports the executors that the server has not bound by now, and stops waiting for any. */
  public void settleLateNames(Report report) {
    executors.settleLateNames(report);
  }

  /** The configured names that some method runs on. */
  public Set<String> usedPools() {
    Set<String> used = new HashSet<>(executors.usedPools());
    used.addAll(wantedByReplaced);
    return used;
  }

  /** The executors in front of which calls wait in a queue of ours. */
  public Set<String> limitedExecutors() {
    return limitedExecutors;
  }

  /** The executor names that methods have asked for, known or not. */
  public Set<String> wantedNames() {
    return wantedNames.stream().map(MethodResolver::poolName).collect(Collectors.toSet());
  }

  private static String poolName(String chosen) {
    return chosen.isEmpty() ? Pools.DEFAULT : chosen;
  }
}
