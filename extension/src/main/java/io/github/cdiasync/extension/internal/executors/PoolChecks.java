package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.spi.Bean;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/**
 * Finds pool settings that would have no effect.
 *
 * @param limited the executors with a queue of ours in front, which obeys two of the settings
 *     whoever owns the executor
 */
public record PoolChecks(Settings settings, Pools pools, BeanCatalog beans, Set<String> limited) {

  /** Checks every configured name, given those that methods or injection points use. */
  public void check(Set<String> used, Set<String> wanted, Report all) {
    // 1.0.0 did not see these pools and deployed, so their mistakes are only warnings.
    Report ofProfile = new Report();
    for (String name : pools.configured()) {
      Report report = settings.isSetByProfile(name) ? ofProfile : all;
      Key.in(Key.Scope.EXECUTOR).forEach(key -> settings.get(key, name));
      Optional<Bean<?>> bean =
          beans.ofType(Executor.class).stream()
              .filter(candidate -> ExecutorBeans.nameOf(candidate).equals(name))
              .findFirst();
      if (bean.isPresent()) {
        shadowed(name, bean.get(), report);
      } else if (!used.contains(name) && !limited.contains(name)) {
        unused(name, wanted, report);
      }
      if (bean.isEmpty() && !pools.jndiName(name).isEmpty()) {
        besideJndi(name, report);
      } else if (pools.lacksVirtualThreads(name)) {
        report.add(
            Code.NO_VIRTUAL_THREADS,
            settings.find(Key.VIRTUAL, name).orElseThrow().subject(),
            "virtual threads need Java 21 and no server, so the pool uses platform threads",
            "Run on Java 21 or newer; on a server, use a virtual executor of the server's");
      }
    }
    all.addAllAs(Code.UNREAD_SETTING, ofProfile);
  }

  private Stream<Setting> onlyForOurPools(String name) {
    Stream<Key<?>> keys =
        limited.contains(name)
            ? Stream.of(Key.MAX_THREADS, Key.VIRTUAL)
            : Stream.of(Key.MAX_THREADS, Key.VIRTUAL, Key.QUEUE_SIZE, Key.WAIT_WHEN_FULL);
    return keys.flatMap(key -> settings.find(key, name).stream());
  }

  private void shadowed(String name, Bean<?> bean, Report report) {
    Stream.concat(onlyForOurPools(name), settings.find(Key.JNDI, name).stream())
        .forEach(
            setting ->
                report.add(
                    Code.SHADOWED_POOL,
                    setting.subject(),
                    "the bean "
                        + ExecutorBeans.describe(bean)
                        + " has that name, and would be used instead",
                    "Remove the setting and size the bean's executor in code, or remove the bean"));
  }

  private void besideJndi(String name, Report report) {
    onlyForOurPools(name)
        .forEach(
            setting ->
                report.add(
                    Code.BAD_SETTING,
                    setting.subject(),
                    "it contradicts "
                        + settings.find(Key.JNDI, name).orElseThrow()
                        + ", which leaves the pool to the server",
                    "Remove one of the two, and size a server's executor on the server"));
  }

  private void unused(String name, Set<String> wanted, Report report) {
    report.add(
        Code.UNUSED_POOL,
        settings.ofExecutor(name).get(0).subject(),
        "no method runs on a pool named " + Names.quote(name) + ", and nothing injects it",
        () ->
            "Remove its settings, name it in "
                + Key.DEFAULT_EXECUTOR.of("")
                + ", or correct the name"
                + Nearest.to(name, wanted.stream().filter(other -> !other.equals(name)).toList())
                    .map(n -> ". The nearest in use is " + Names.quote(n))
                    .orElse(""));
  }
}
