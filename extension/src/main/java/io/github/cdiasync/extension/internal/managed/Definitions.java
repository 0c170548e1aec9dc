package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.managed.ContextDefinition.Treatment;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Nearest;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.annotation.Resource;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.concurrent.ManagedThreadFactoryDefinition;
import jakarta.enterprise.inject.spi.AnnotatedField;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/**
 * Reads and checks the definitions of executors, thread factories and context services, of
 * Concurrency 3.0 or 3.1.
 */
final class Definitions {
  private final Set<String> contextTypes = new TreeSet<>(ContextDefinition.BUILT_IN);
  private final Report report;
  private final Map<String, Written> written = new ConcurrentHashMap<>();
  private final Map<String, ExecutorDefinition> executors = new ConcurrentHashMap<>();
  private final Map<String, ContextDefinition> contexts =
      new ConcurrentHashMap<>(Map.of(Concurrency.DEFAULT_CONTEXT, ContextDefinition.DEFAULT));

  private final Map<String, ThreadFactoryDefinition> threadFactories =
      new ConcurrentHashMap<>(
          Map.of(Concurrency.DEFAULT_THREAD_FACTORY, ThreadFactoryDefinition.DEFAULT));

  /** The fields that look up a scheduled executor or a thread factory, with the name of each. */
  private final Map<Field, String> lookUps = new ConcurrentHashMap<>();

  /** The definitions of scheduled executors and thread factories that have not been read yet. */
  private final Queue<Written> deferred = new ConcurrentLinkedQueue<>();

  private final Set<Written> ignored = ConcurrentHashMap.newKeySet();

  Definitions(Set<String> providedTypes, Report report) {
    this.contextTypes.addAll(providedTypes);
    this.report = report;
  }

  Map<String, ExecutorDefinition> executors() {
    readDeferred();
    return executors;
  }

  Map<String, ContextDefinition> contexts() {
    return contexts;
  }

  Map<String, ThreadFactoryDefinition> threadFactories() {
    readDeferred();
    return threadFactories;
  }

  /** Not with {@code getAnnotations(Class)}, which misses those that an extension has added. */
  void read(AnnotatedType<?> type) {
    type.getAnnotations().forEach(annotation -> read(annotation, type.getJavaClass()));
    for (AnnotatedField<?> field : type.getFields()) {
      Class<?> wanted = field.getJavaMember().getType();
      if ((wanted == ManagedScheduledExecutorService.class || wanted == ManagedThreadFactory.class)
          && field.isAnnotationPresent(Resource.class)) {
        lookUps.put(field.getJavaMember(), field.getAnnotation(Resource.class).lookup());
      }
    }
  }

  private void read(Annotation annotation, Class<?> declarer) {
    if (annotation instanceof ManagedExecutorDefinition one) {
      readExecutor(one.context(), one.maxAsync(), false, new Written(one, one.name(), declarer));
    } else if (annotation instanceof ManagedScheduledExecutorDefinition one) {
      deferred.add(new Written(one, one.name(), declarer));
    } else if (annotation instanceof ManagedThreadFactoryDefinition one) {
      deferred.add(new Written(one, one.name(), declarer));
    } else if (annotation instanceof ContextServiceDefinition one) {
      read(one, new Written(one, one.name(), declarer));
    } else if (annotation instanceof ManagedExecutorDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    } else if (annotation instanceof ManagedScheduledExecutorDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    } else if (annotation instanceof ManagedThreadFactoryDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    } else if (annotation instanceof ContextServiceDefinition.List several) {
      Arrays.stream(several.value()).forEach(one -> read(one, declarer));
    }
  }

  /**
   * Release 1.0.0 did not read these kinds, so a mistake in one must not fail a deployment: it is
   * left out. They are read last, when the contexts are known and the other kinds have their names.
   */
  private synchronized void readDeferred() {
    for (Written at = deferred.poll(); at != null; at = deferred.poll()) {
      if (at.annotation instanceof ManagedScheduledExecutorDefinition one) {
        readExecutor(one.context(), one.maxAsync(), true, at);
      } else {
        read((ManagedThreadFactoryDefinition) at.annotation, at);
      }
      checkContext(at);
      if (ignored.contains(at) && written.remove(at.name, at)) {
        executors.remove(at.name);
        threadFactories.remove(at.name);
      }
    }
  }

  private void readExecutor(String context, int maxAsync, boolean scheduled, Written at) {
    if (maxAsync < 1 && maxAsync != -1) {
      fail(at, "its maxAsync is " + maxAsync, "Use 1 or more, or leave it out");
    }
    if (claimName(at)) {
      executors.put(
          at.name,
          new ExecutorDefinition(
              at.name, context, maxAsync, scheduled, isVirtual(at), qualifiers(at), at.declarer));
    }
  }

  private void read(ManagedThreadFactoryDefinition definition, Written at) {
    int priority = definition.priority();
    if (priority < Thread.MIN_PRIORITY || priority > Thread.MAX_PRIORITY) {
      fail(at, "its priority is " + priority, "Use 1 to 10, or leave it out");
    }
    if (claimName(at)) {
      threadFactories.put(
          at.name,
          new ThreadFactoryDefinition(
              at.name, definition.context(), priority, isVirtual(at), qualifiers(at)));
    }
  }

  private static boolean isVirtual(Written at) {
    return Reflection.member(at.annotation, "virtual", Boolean.class).orElse(false);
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
        || Concurrency.DEFAULTS.contains(at.name)) {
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
    readDeferred();
    written.values().forEach(this::checkContext);
    lookUps.forEach(this::checkLookUp);
  }

  private void checkContext(Written at) {
    Reflection.member(at.annotation, "context", String.class)
        .filter(context -> !contexts.containsKey(context))
        .ifPresent(
            context ->
                fail(
                    at,
                    "no @ContextServiceDefinition has the name " + Names.quote(context),
                    correct(context, contexts.keySet()) + ", or define it on a bean"));
  }

  /** A name that is not ours is left to whatever else injects resources. */
  private void checkLookUp(Field field, String name) {
    boolean wantsThreads = field.getType() == ManagedThreadFactory.class;
    ExecutorDefinition executor = executors.get(name);
    boolean fits =
        wantsThreads
            ? threadFactories.containsKey(name)
            : name.equals(Concurrency.DEFAULT_SCHEDULED_EXECUTOR)
                || (executor != null && executor.scheduled());
    if (!fits && (written.containsKey(name) || Concurrency.DEFAULTS.contains(name))) {
      report.add(
          Code.IGNORED_DEFINITION,
          Subject.of(field.getDeclaringClass().getName() + "." + field.getName()),
          "its @Resource looks up "
              + Names.quote(name)
              + ", which is not a "
              + field.getType().getSimpleName()
              + ", so the field is not filled",
          "Change the field's type, or look up a name from a "
              + (wantsThreads
                  ? "@ManagedThreadFactoryDefinition"
                  : "@ManagedScheduledExecutorDefinition"));
    }
  }

  private static String correct(String name, Set<String> known) {
    return "Correct the name"
        + Nearest.to(name, known).map(n -> " (the nearest is " + Names.quote(n) + ")").orElse("");
  }

  private void fail(Written at, String cause, String fix) {
    String annotation = "@" + at.annotation.annotationType().getSimpleName();
    boolean onlyWarn =
        at.annotation instanceof ManagedScheduledExecutorDefinition
            || at.annotation instanceof ManagedThreadFactoryDefinition;
    if (onlyWarn) {
      ignored.add(at);
    }
    report.add(
        onlyWarn ? Code.IGNORED_DEFINITION : Code.BAD_DEFINITION,
        Subject.of(annotation + " " + Names.quote(at.name) + " on " + at.declarer.getName()),
        onlyWarn ? cause + ", so the definition is ignored" : cause,
        fix);
  }

  private record Written(Annotation annotation, String name, Class<?> declarer) {}
}
