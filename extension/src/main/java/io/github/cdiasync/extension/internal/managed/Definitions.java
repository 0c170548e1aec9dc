package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.managed.ContextDefinition.Treatment;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Reads and checks the definitions of executors and context services, of Concurrency 3.0 or 3.1.
 */
final class Definitions {
  private final Set<String> contextTypes = new TreeSet<>(ContextDefinition.BUILT_IN);
  private final Report report;
  private final Map<String, Written> written = new ConcurrentHashMap<>();
  private final Map<String, ExecutorDefinition> executors = new ConcurrentHashMap<>();
  private final Map<String, ContextDefinition> contexts =
      new ConcurrentHashMap<>(Map.of(Concurrency.DEFAULT_CONTEXT, ContextDefinition.DEFAULT));

  Definitions(Set<String> providedTypes, Report report) {
    this.contextTypes.addAll(providedTypes);
    this.report = report;
  }

  Map<String, ExecutorDefinition> executors() {
    return executors;
  }

  Map<String, ContextDefinition> contexts() {
    return contexts;
  }

  /** Not with {@code getAnnotations(Class)}, which misses those that an extension has added. */
  void read(AnnotatedType<?> type) {
    type.getAnnotations().forEach(annotation -> read(annotation, type.getJavaClass()));
  }

  private void read(Annotation annotation, Class<?> declarer) {
    if (annotation instanceof ManagedExecutorDefinition one) {
      read(one, new Written(one, one.name(), declarer));
    } else if (annotation instanceof ContextServiceDefinition one) {
      read(one, new Written(one, one.name(), declarer));
    } else if (annotation instanceof ManagedExecutorDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    } else if (annotation instanceof ContextServiceDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    }
  }

  private void read(ManagedExecutorDefinition definition, Written at) {
    if (definition.maxAsync() < 1 && definition.maxAsync() != -1) {
      fail(at, "its maxAsync is " + definition.maxAsync(), "Use 1 or more, or leave it out");
    }
    if (claimName(at)) {
      executors.put(
          at.name,
          new ExecutorDefinition(
              at.name,
              definition.context(),
              definition.maxAsync(),
              Reflection.member(definition, "virtual", Boolean.class).orElse(false),
              qualifiers(at),
              at.declarer));
    }
  }

  private void read(ContextServiceDefinition definition, Written at) {
    Map<String, Treatment> types = new HashMap<>();
    treat(definition.propagated(), Treatment.PROPAGATED, types, at);
    treat(definition.cleared(), Treatment.CLEARED, types, at);
    treat(definition.unchanged(), Treatment.UNCHANGED, types, at);
    if (types.get(ContextServiceDefinition.TRANSACTION) == Treatment.PROPAGATED) {
      fail(at, "a transaction cannot be propagated", "List it as cleared or unchanged");
    }
    if (claimName(at)) {
      contexts.put(at.name, new ContextDefinition(at.name, types, qualifiers(at)));
    }
  }

  private void treat(String[] names, Treatment how, Map<String, Treatment> types, Written at) {
    for (String type : names) {
      Treatment other = types.putIfAbsent(type, how);
      if (other != null && other != how) {
        fail(
            at,
            Names.quote(type) + (" is both " + other + " and " + how).toLowerCase(Locale.ROOT),
            "List it once. Unless set, propagated is ALL_REMAINING and cleared is TRANSACTION");
      }
      if (!contextTypes.contains(type)) {
        fail(
            at,
            "nothing provides the context type " + Names.quote(type),
            correct(type, contextTypes) + ", or add its ThreadContextProvider");
      }
    }
  }

  private boolean claimName(Written at) {
    if (!at.name.matches("java:(comp|module|app|global)/.*[^/]")
        || at.name.equals(Concurrency.DEFAULT_EXECUTOR)
        || at.name.equals(Concurrency.DEFAULT_CONTEXT)) {
      fail(
          at,
          "that is not a JNDI name which an application may define",
          "Use one such as java:app/concurrent/NAME");
      return false;
    }
    Written rival = written.putIfAbsent(at.name, at);
    if (rival != null && !rival.annotation.equals(at.annotation)) {
      fail(
          at,
          rival.declarer.getName() + " has another definition of that name",
          "Keep one of the two, or rename one");
    }
    return rival == null;
  }

  private List<Annotation> qualifiers(Written at) {
    List<Annotation> qualifiers = new ArrayList<>();
    for (Class<?> type :
        Reflection.member(at.annotation, "qualifiers", Class[].class).orElse(new Class<?>[0])) {
      if (!type.isAnnotationPresent(Qualifier.class)) {
        fail(
            at,
            type.getName() + " is not a CDI qualifier",
            "Annotate that type with @Qualifier and @Retention(RUNTIME)");
      } else if (Arrays.stream(type.getDeclaredMethods())
          .anyMatch(member -> !member.isSynthetic() && member.getDefaultValue() == null)) {
        fail(
            at,
            "its qualifier " + type.getName() + " has a member without a default",
            "Give each member a default, since a definition cannot set one");
      } else {
        qualifiers.add(QualifierLiteral.of(type.asSubclass(Annotation.class)));
      }
    }
    return qualifiers;
  }

  void checkReferences() {
    written.forEach(
        (name, at) -> {
          ExecutorDefinition executor = executors.get(name);
          if (executor != null && !contexts.containsKey(executor.context())) {
            fail(
                at,
                "no @ContextServiceDefinition has the name " + Names.quote(executor.context()),
                correct(executor.context(), contexts.keySet()) + ", or define it on a bean");
          }
        });
  }

  private static String correct(String name, Set<String> known) {
    return "Correct the name"
        + Nearest.to(name, known).map(n -> " (the nearest is " + Names.quote(n) + ")").orElse("");
  }

  private void fail(Written at, String cause, String fix) {
    String annotation = "@" + at.annotation.annotationType().getSimpleName();
    report.add(
        Code.BAD_DEFINITION,
        Subject.of(annotation + " " + Names.quote(at.name) + " on " + at.declarer.getName()),
        cause,
        fix);
  }

  private record Written(Annotation annotation, String name, Class<?> declarer) {}
}
