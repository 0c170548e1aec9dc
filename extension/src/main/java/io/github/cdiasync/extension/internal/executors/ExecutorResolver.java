package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.internal.engine.Engine;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * Finds the executor for a choice, or reports why there is none. It never falls back in silence.
 */
public final class ExecutorResolver {
  private static final String SPRING_DEFAULT = "taskExecutor";
  private static final String STANDARD_DEFAULT = "java:comp/DefaultManagedExecutorService";

  private final BeanManager beanManager;
  private final BeanCatalog catalog;
  private final Settings settings;
  private final Platform platform;
  private final Pools pools;
  private final Engine engine;
  private final StandIns standIns;

  /** By bean, or by name for the rest. */
  private final Map<Object, Destination> destinations = new ConcurrentHashMap<>();

  private final LateNames lateNames = new LateNames();
  private final Set<String> usedPools = ConcurrentHashMap.newKeySet();
  private final Map<String, Optional<Object>> lookups = new ConcurrentHashMap<>();

  public ExecutorResolver(
      BeanManager beanManager,
      BeanCatalog catalog,
      Settings settings,
      Platform platform,
      Pools pools,
      Engine engine,
      StandIns standIns) {
    this.beanManager = beanManager;
    this.catalog = catalog;
    this.settings = settings;
    this.platform = platform;
    this.pools = pools;
    this.engine = engine;
    this.standIns = standIns;
  }

  public Optional<Destination> resolve(
      ExecutorChoice choice, Class<?> user, Subject subject, Report report) {
    ExecutorBeans beans =
        new ExecutorBeans(beanManager, catalog.ofType(Executor.class, user), user);
    return new Search(beans, subject, report).resolve(choice);
  }

  /** The configured names that some method has resolved to. */
  public Set<String> usedPools() {
    return usedPools;
  }

  private Destination destination(Object key, String name, Supplier<Executor> executor) {
    return destinations.computeIfAbsent(key, unused -> new Destination(name, executor, engine));
  }

  /** Reports the executors that the server has not bound by now, and stops waiting for any. */
  public void settleLateNames(Report report) {
    lookups.clear();
    lateNames.settle(report);
  }

  private boolean isLate(String jndiName) {
    return !lateNames.areSettled() && platform.bindsAtStart(jndiName) && lookUp(jndiName).isEmpty();
  }

  /** Whether the name is one that the application defines, in a module that may start later. */
  private boolean isPromised(String jndiName) {
    return pools.concurrency().asksServerFor(jndiName) && platform.bindsModuleByModule();
  }

  private Optional<Object> lookUp(String jndiName) {
    Optional<Object> known = lookups.get(jndiName);
    if (known == null) {
      known = Jndi.lookUp(jndiName);
      lookups.put(jndiName, known);
    }
    return known;
  }

  private final class Search {
    private final ExecutorBeans beans;
    private final Subject subject;
    private final Report report;

    /** Says which setting supplied the name, if one did. */
    private String source = "";

    Search(ExecutorBeans beans, Subject subject, Report report) {
      this.beans = beans;
      this.subject = subject;
      this.report = report;
    }

    Optional<Destination> resolve(ExecutorChoice choice) {
      if (choice.isQualified()) {
        return byQualifier(choice);
      }
      return choice.name().isEmpty() ? byDefault() : byName(choice.name(), this::byDefault);
    }

    private Optional<Destination> byQualifier(ExecutorChoice choice) {
      Class<? extends Annotation> type = choice.qualifierType();
      if (type != Annotation.class && !beanManager.isQualifier(type)) {
        return fail(
            Code.NOT_A_QUALIFIER,
            "its qualifier, " + type.getName() + ", is not a CDI qualifier",
            "Annotate that type with @Qualifier and @Retention(RUNTIME)");
      }
      if (standIns.replaces(type)
          || standIns.replaces(choice.name())
          || choice.qualifiers().stream().anyMatch(q -> standIns.replaces(q.annotationType()))) {
        return Optional.of(pool(choice.label()));
      }
      List<Bean<?>> found = beans.matching(choice);
      return found.isEmpty()
          ? fail(
              Code.UNKNOWN_EXECUTOR,
              "no Executor bean has " + choice.describe() + known(),
              "Declare a producer of an Executor or a ManagedExecutorService with "
                  + choice.describe()
                  + inATest("qualifiers"))
          : oneOf(found, choice.describe());
    }

    private Optional<Destination> byName(String name, Supplier<Optional<Destination>> theDefault) {
      if (standIns.replaces(name)) {
        return Optional.of(pool(name));
      }
      if (name.equals(STANDARD_DEFAULT)) {
        return platform.isStandalone() ? Optional.of(pool(Pools.DEFAULT)) : serversDefault();
      }
      if (name.startsWith("java:") || name.contains("/")) {
        return byJndi(name, name);
      }
      List<Bean<?>> found = beans.matching(ExecutorChoice.named(name));
      if (!found.isEmpty()) {
        return oneOf(found, "the name " + Names.quote(name));
      }
      if (pools.configured().contains(name)) {
        return configured(name);
      }
      String own = "java:app/concurrent/" + name;
      if (isPromised(own)) {
        return byJndi(name, own);
      }
      List<String> jndiNames = new ArrayList<>(List.of(own));
      jndiNames.addAll(platform.jndiNamesFor(name));
      for (String jndiName : jndiNames) {
        if (isLate(jndiName) && !name.equals(Pools.DEFAULT)) {
          return late(name, jndiNames, search -> search.unknown(name, jndiNames));
        }
        if (!jndiName.equals(own)
            && platform.bindsModuleByModule()
            && lookUp(jndiName).orElse(null) instanceof Executor servers) {
          // A later module's descriptor may yet define the application's own.
          return Optional.of(
              destination(name, name, () -> Jndi.first(Executor.class, own).orElse(servers)));
        }
        if (pools.definedNames().contains(jndiName) || lookUp(jndiName).isPresent()) {
          return byJndi(name, jndiName);
        }
      }
      return name.equals(Pools.DEFAULT) ? theDefault.get() : unknown(name, jndiNames);
    }

    private Optional<Destination> byDefault() {
      Optional<Setting> chosen = settings.find(Key.DEFAULT_EXECUTOR, "");
      if (chosen.isEmpty()) {
        return implicitDefault();
      }
      source = " (" + chosen.get() + ")";
      return byName(chosen.get().text(), this::implicitDefault);
    }

    private Optional<Destination> implicitDefault() {
      List<Bean<?>> named = beans.matching(ExecutorChoice.named(SPRING_DEFAULT));
      if (!named.isEmpty()) {
        return oneOf(named, "the name " + Names.quote(SPRING_DEFAULT));
      }
      List<Bean<?>> managed = beans.unnamedManaged();
      if (!managed.isEmpty()) {
        return oneOf(managed, "the type ManagedExecutorService and no name or qualifier");
      }
      if (pools.configured().contains(Pools.DEFAULT)) {
        return configured(Pools.DEFAULT);
      }
      return platform.isStandalone() ? Optional.of(pool(Pools.DEFAULT)) : serversDefault();
    }

    private Optional<Destination> serversDefault() {
      Executor executor = platform.defaultExecutor().orElseThrow();
      return Optional.of(destination(STANDARD_DEFAULT, Pools.DEFAULT, () -> executor));
    }

    private Optional<Destination> configured(String name) {
      usedPools.add(name);
      String jndiName = pools.jndiName(name);
      if (jndiName.isEmpty()) {
        return Optional.of(pool(name));
      }
      source = " (" + settings.find(Key.JNDI, name).orElseThrow() + ")";
      return byJndi(name, jndiName);
    }

    private Destination pool(String name) {
      usedPools.add(name);
      return destination(name, name, () -> pools.get(name));
    }

    private Optional<Destination> late(
        String name, List<String> jndiNames, Consumer<Search> complaint) {
      Search ifMissing = new Search(beans, subject, new Report());
      ifMissing.source = source;
      complaint.accept(ifMissing);
      return Optional.of(destination(name, name, lateNames.firstOf(jndiNames, ifMissing.report)));
    }

    private Optional<Destination> byJndi(String name, String jndiName) {
      if (pools.definedNames().contains(jndiName)) {
        return Optional.of(destination(name, name, () -> pools.defined(jndiName)));
      }
      return isLate(jndiName)
          ? late(name, List.of(jndiName), search -> search.byJndiNow(name, jndiName))
          : byJndiNow(name, jndiName);
    }

    private Optional<Destination> byJndiNow(String name, String jndiName) {
      String missing = "no Executor is bound to the JNDI name " + Names.quote(jndiName) + source;
      Optional<Object> bound = lookUp(jndiName);
      if (bound.isPresent() && bound.get() instanceof Executor executor) {
        return Optional.of(destination(name, name, () -> executor));
      }
      if (bound.isEmpty() && standIns.replacesUnboundNames()) {
        return Optional.of(pool(name));
      }
      if (bound.isEmpty() && (platform.hidesUntilFirstUse(jndiName) || isPromised(jndiName))) {
        Supplier<Executor> later =
            () ->
                Jndi.first(Executor.class, jndiName)
                    .orElseThrow(() -> new RejectedExecutionException(missing));
        return Optional.of(new Destination(name, later, engine));
      }
      return fail(
          Code.UNKNOWN_EXECUTOR,
          missing
              + bound.map(other -> ", which holds a " + other.getClass().getName()).orElse("")
              + known(),
          platform.isStandalone()
              ? "Declare it with @ManagedExecutorDefinition, or use a short name and map that with "
                  + Key.JNDI.of("NAME")
                  + " on servers"
              : "Create the executor on the server, or correct the name");
    }

    private Optional<Destination> oneOf(List<Bean<?>> found, String wanted) {
      Optional<Bean<?>> chosen = catalog.choose(found);
      if (chosen.isEmpty()) {
        return fail(
            Code.AMBIGUOUS_EXECUTOR,
            "several Executor beans have "
                + wanted
                + source
                + ": "
                + found.stream().map(ExecutorBeans::describe).collect(Collectors.joining(", ")),
            "Give each its own name or qualifier, or make one an alternative");
      }
      Bean<?> bean = chosen.get();
      return Optional.of(
          destination(
              bean, ExecutorBeans.label(bean), () -> catalog.instance(bean, Executor.class)));
    }

    private Optional<Destination> unknown(String name, List<String> jndiNames) {
      String nearest = Nearest.to(name, knownNames()).orElseThrow();
      return fail(
          Code.UNKNOWN_EXECUTOR,
          "there is no executor named "
              + Names.quote(name)
              + source
              + (platform.isStandalone() ? "" : ", also not in JNDI at " + jndiNames)
              + known(),
          "Correct the name (the nearest is "
              + Names.quote(nearest)
              + "), declare an Executor bean with that name, or set "
              + Names.quote(Key.MAX_THREADS.of(name))
              + " to get a pool"
              + inATest("executors"));
    }

    private String inATest(String member) {
      return standIns == StandIns.NONE
          ? ""
          : ". If only a server has this executor, list it in @AsyncTest(" + member + " = ...)";
    }

    private Set<String> knownNames() {
      Set<String> names = new TreeSet<>(pools.configured());
      names.add(Pools.DEFAULT);
      pools
          .definedNames()
          .forEach(n -> names.add(n.replaceFirst("^java:app/concurrent/(?!.*/)", "")));
      beans.all().stream().map(ExecutorBeans::label).forEach(names::add);
      return names;
    }

    private String known() {
      return knownNames().stream()
          .map(Names::quote)
          .collect(Collectors.joining(", ", ". Known executors: ", ""));
    }

    private Optional<Destination> fail(Code code, String cause, String fix) {
      report.add(code, subject, cause, fix);
      return Optional.empty();
    }
  }
}
