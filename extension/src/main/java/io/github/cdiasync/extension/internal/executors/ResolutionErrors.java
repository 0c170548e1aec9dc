package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.ShortList;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.spi.StandIns;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.spi.Bean;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/**
 * Says why a search found no executor, and what to do. Each method returns that search's result.
 *
 * @param source says which setting supplied the name, if one did
 */
record ResolutionErrors(
    ExecutorBeans beans,
    Pools pools,
    Platform platform,
    StandIns standIns,
    Subject subject,
    Report report,
    String source) {

  ResolutionErrors citing(Setting setting) {
    return new ResolutionErrors(
        beans, pools, platform, standIns, subject, report, " (" + setting + ")");
  }

  ResolutionErrors into(Report other) {
    return new ResolutionErrors(beans, pools, platform, standIns, subject, other, source);
  }

  Optional<Destination> notAQualifier(Class<?> type) {
    return fail(
        Code.NOT_A_QUALIFIER,
        "its qualifier, " + type.getName() + ", is not a CDI qualifier",
        SpringExecutors.isQualifier(type)
            ? "Annotate that type with @jakarta.inject.Qualifier. Spring's has no effect in CDI"
            : "Annotate that type with @Qualifier and @Retention(RUNTIME)");
  }

  Optional<Destination> noBean(ExecutorChoice choice) {
    return fail(
        Code.UNKNOWN_EXECUTOR,
        "no Executor bean has " + choice.describe() + known(),
        "Declare a producer of an Executor or a ManagedExecutorService with "
            + choice.describe()
            + inATest("qualifiers"));
  }

  Optional<Destination> ambiguous(List<Bean<?>> found, String wanted) {
    return fail(
        Code.AMBIGUOUS_EXECUTOR,
        "several Executor beans have "
            + wanted
            + source
            + ": "
            + ShortList.of(found, ExecutorBeans::describe),
        "Give each its own name or qualifier, or select one with @Alternative and @Priority");
  }

  String missing(String jndiName) {
    return "no Executor is bound to the JNDI name " + Names.quote(jndiName) + source;
  }

  Optional<Destination> unbound(String jndiName, Optional<Object> instead) {
    if (SpringExecutors.isExpression(jndiName)) {
      return expression(jndiName);
    }
    return fail(
        Code.UNKNOWN_EXECUTOR,
        missing(jndiName)
            + instead.map(other -> ", which holds a " + other.getClass().getName()).orElse("")
            + known(),
        platform.isStandalone()
            ? withoutAServer(jndiName)
            : "Create the executor on the server, or correct the name");
  }

  private static String withoutAServer(String jndiName) {
    boolean definable = jndiName.matches("java:(comp|module|app|global)/.+");
    return (definable ? "Declare it with @ManagedExecutorDefinition, or use" : "Use")
        + " a short name. For that, set "
        + Names.quote(Key.MAX_THREADS.of("NAME"))
        + " here, and "
        + Names.quote(Key.JNDI.of("NAME"))
        + " only on servers";
  }

  Optional<Destination> unknown(String name, List<String> jndiNames) {
    if (SpringExecutors.isExpression(name)) {
      return expression(name);
    }
    for (Bean<?> bean : beans.all()) {
      if (SpringExecutors.qualifies(bean.getBeanClass(), name)) {
        return springQualifier(name, bean.getBeanClass());
      }
    }
    return fail(
        Code.UNKNOWN_EXECUTOR,
        "there is no executor named "
            + Names.quote(name)
            + source
            + (platform.isStandalone() ? "" : ", also not in JNDI at " + jndiNames)
            + known(),
        () ->
            "Correct the name (the nearest is "
                + Names.quote(Nearest.to(name, knownNames()).orElseThrow())
                + "), declare an Executor bean with that name in @Named, or set "
                + Names.quote(Key.MAX_THREADS.of(name))
                + " to get a pool"
                + inATest("executors"));
  }

  private Optional<Destination> expression(String name) {
    return fail(
        Code.UNKNOWN_EXECUTOR,
        "the executor name "
            + Names.quote(name)
            + source
            + " is a Spring expression, which cdi-async does not evaluate"
            + known(),
        "Write the name itself, or read it from a setting with ${key} or ${key:default}");
  }

  private Optional<Destination> springQualifier(String name, Class<?> declarer) {
    return fail(
        Code.UNKNOWN_EXECUTOR,
        "there is no executor named "
            + Names.quote(name)
            + source
            + ". A bean from "
            + declarer.getName()
            + " has that name in Spring's @Qualifier, which CDI does not read",
        "Replace that annotation with @jakarta.inject.Named");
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
    return ". Known executors: " + ShortList.of(knownNames(), Names::quote);
  }

  private Optional<Destination> fail(Code code, String cause, String fix) {
    return fail(code, cause, () -> fix);
  }

  private Optional<Destination> fail(Code code, String cause, Supplier<String> fix) {
    report.add(code, subject, cause, fix);
    return Optional.empty();
  }
}
