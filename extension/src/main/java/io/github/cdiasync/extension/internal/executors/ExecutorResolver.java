package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/**
 * Decides where to look for a choice's executor, and in which order. It never falls back in
 * silence.
 */
public final class ExecutorResolver {
  private static final String SPRING_DEFAULT = "taskExecutor";

  private final BeanManager beanManager;
  private final BeanCatalog catalog;
  private final Settings settings;
  private final Platform platform;
  private final Pools pools;
  private final StandIns standIns;
  private final Destinations destinations;
  private final JndiExecutors jndi;

  public ExecutorResolver(Environment environment, Pools pools) {
    this.beanManager = environment.beanManager();
    this.catalog = environment.beans();
    this.settings = environment.settings();
    this.platform = environment.platform();
    this.pools = pools;
    this.standIns = environment.setup().standIns();
    this.destinations = new Destinations(pools, environment.container());
    this.jndi = new JndiExecutors(platform, pools, standIns, destinations);
  }

  /** Empty if there is no such executor; the report then says why. */
  public Optional<Destination> resolve(
      ExecutorChoice choice, Class<?> user, Subject subject, Report report) {
    ExecutorBeans beans =
        new ExecutorBeans(beanManager, catalog.ofType(Executor.class, user), user);
    return new Search(
            beans,
            user,
            new ResolutionErrors(beans, pools, platform, standIns, subject, report, ""))
        .resolve(choice);
  }

  /** The configured names that some method has resolved to. */
  public Set<String> usedPools() {
    return destinations.usedPools;
  }

  /** Reports the executors that the server has not bound by now, and stops waiting for any. */
  public void settleLateNames(Report report) {
    jndi.settleLateNames(report);
  }

  /** A producer's type may hide its executor's class, which is then checked at first use. */
  private Executor create(Bean<?> bean) {
    Executor executor = catalog.instance(bean, Executor.class);
    Report atDeployment = new Report();
    SpringExecutors.checkSubmit(ExecutorBeans.typeOf(bean), atDeployment);
    if (!atDeployment.has(Code.DIFFERS_FROM_SPRING)) {
      Report late = new Report();
      SpringExecutors.checkSubmit(executor.getClass(), late);
      late.logWarnings(settings.warningPolicy());
    }
    return executor;
  }

  private final class Search {
    private final ExecutorBeans beans;
    private final Class<?> user;
    private ResolutionErrors errors;

    Search(ExecutorBeans beans, Class<?> user, ResolutionErrors errors) {
      this.user = user;
      this.beans = beans;
      this.errors = errors;
    }

    Optional<Destination> resolve(ExecutorChoice choice) {
      errors = choice.source().map(errors::citing).orElse(errors);
      if (choice.isQualified()) {
        return byQualifier(choice);
      }
      return choice.name().isEmpty() ? byDefault() : byName(choice.name(), this::byDefault);
    }

    private Optional<Destination> byQualifier(ExecutorChoice choice) {
      Class<? extends Annotation> type = choice.qualifierType();
      if (type != Annotation.class && !beanManager.isQualifier(type)) {
        return errors.notAQualifier(type);
      }
      if (standIns.replaces(type)
          || standIns.replaces(choice.name())
          || choice.qualifiers().stream().anyMatch(q -> standIns.replaces(q.annotationType()))) {
        return Optional.of(destinations.pool(choice.label()));
      }
      List<Bean<?>> found = matchingOrDisabled(choice);
      return found.isEmpty() ? errors.noBean(choice) : oneOf(found, choice.describe());
    }

    private List<Bean<?>> matchingOrDisabled(ExecutorChoice choice) {
      List<Bean<?>> found = beans.matching(choice);
      return found.isEmpty()
              && (choice.isQualified() || !pools.configured().contains(choice.name()))
          ? disabled().matching(choice)
          : found;
    }

    private ExecutorBeans disabled() {
      return new ExecutorBeans(beanManager, catalog.disabledOfType(Executor.class), user);
    }

    private Optional<Destination> byName(String name, Supplier<Optional<Destination>> theDefault) {
      if (standIns.replaces(name)) {
        return Optional.of(destinations.pool(name));
      }
      if (name.equals(Concurrency.DEFAULT_EXECUTOR)
          || (name.equals(Concurrency.DEFAULT_SCHEDULED_EXECUTOR) && platform.isStandalone())) {
        return Optional.of(platformsDefault());
      }
      if (Jndi.isName(name)) {
        return jndi.byJndiName(name, name, errors);
      }
      List<Bean<?>> found = matchingOrDisabled(ExecutorChoice.named(name));
      if (!found.isEmpty()) {
        return oneOf(found, "the name " + Names.quote(name));
      }
      return pools.configured().contains(name)
          ? configured(name)
          : jndi.byShortName(name, errors, theDefault);
    }

    private Optional<Destination> byDefault() {
      Optional<Setting> chosen = settings.find(Key.DEFAULT_EXECUTOR, "");
      if (chosen.isEmpty()) {
        Optional<Destination> found = implicitDefault();
        found.ifPresent(this::compareWithSpringsDefault);
        return found;
      }
      errors = errors.citing(chosen.get());
      return byName(chosen.get().text(), this::implicitDefault);
    }

    private void compareWithSpringsDefault(Destination ours) {
      List<Bean<?>> candidates = beans.taskExecutors();
      if (!candidates.isEmpty() && !pools.configured().contains(Pools.DEFAULT)) {
        catalog
            .choose(candidates)
            .filter(springs -> !destinations.isOf(springs, ours))
            .ifPresent(
                springs ->
                    SpringExecutors.notTheDefault(
                        springs.getBeanClass(),
                        ExecutorBeans.nameOf(springs),
                        ours.name(),
                        errors.report()));
      }
    }

    private Optional<Destination> implicitDefault() {
      for (ExecutorBeans candidates : List.of(beans, disabled())) {
        List<Bean<?>> named = candidates.matching(ExecutorChoice.named(SPRING_DEFAULT));
        if (!named.isEmpty()) {
          return oneOf(named, "the name " + Names.quote(SPRING_DEFAULT));
        }
        List<Bean<?>> managed = candidates.unnamedManaged();
        if (!managed.isEmpty()) {
          return oneOf(managed, "the type ManagedExecutorService and no name or qualifier");
        }
      }
      return pools.configured().contains(Pools.DEFAULT)
          ? configured(Pools.DEFAULT)
          : Optional.of(platformsDefault());
    }

    private Destination platformsDefault() {
      if (platform.isStandalone()) {
        return destinations.pool(Pools.DEFAULT);
      }
      Executor executor = platform.defaultExecutor().orElseThrow();
      return destinations.of(Concurrency.DEFAULT_EXECUTOR, Pools.DEFAULT, () -> executor);
    }

    private Optional<Destination> configured(String name) {
      destinations.usedPools.add(name);
      String jndiName = pools.jndiName(name);
      return jndiName.isEmpty()
          ? Optional.of(destinations.pool(name))
          : jndi.byJndiName(
              name, jndiName, errors.citing(settings.find(Key.JNDI, name).orElseThrow()));
    }

    private Optional<Destination> oneOf(List<Bean<?>> found, String wanted) {
      Optional<Bean<?>> chosen = catalog.choose(found);
      if (chosen.isEmpty()) {
        return errors.ambiguous(found, wanted);
      }
      Bean<?> bean = chosen.get();
      SpringExecutors.checkSubmit(ExecutorBeans.typeOf(bean), errors.report());
      return Optional.of(destinations.of(bean, ExecutorBeans.label(bean), () -> create(bean)));
    }
  }
}
