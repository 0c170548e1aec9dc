package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.internal.checks.InertAnnotations;
import io.github.cdiasync.extension.internal.checks.MethodChecks;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.DeclarationFinder;
import io.github.cdiasync.extension.internal.discovery.Hierarchy;
import io.github.cdiasync.extension.internal.discovery.Role;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.transactions.InOwnTransaction;
import io.github.cdiasync.extension.internal.transactions.RollbackRules;
import io.github.cdiasync.internal.text.Log;
import jakarta.decorator.Decorator;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.configurator.AnnotatedMethodConfigurator;
import jakarta.enterprise.inject.spi.configurator.AnnotatedTypeConfigurator;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Gives each valid asynchronous method the interceptor binding, and notes what it found. */
final class Binder {
  private static final Set<String> EJB_COMPONENTS =
      Set.of(
          "jakarta.ejb.Stateless",
          "jakarta.ejb.Stateful",
          "jakarta.ejb.Singleton",
          "jakarta.ejb.MessageDriven");

  private final DeclarationFinder finder;
  private final Inventory inventory;
  private final InertAnnotations inert;

  Binder(DeclarationFinder finder, Inventory inventory, InertAnnotations inert) {
    this.inert = inert;
    this.finder = finder;
    this.inventory = inventory;
  }

  void process(ProcessAnnotatedType<?> event) {
    AnnotatedType<?> type = event.getAnnotatedType();
    Class<?> javaClass = type.getJavaClass();
    if (Modifier.isAbstract(javaClass.getModifiers())
        && !type.isAnnotationPresent(Decorator.class)) {
      return;
    }
    if (unlessIncomplete(javaClass, () -> finder.mayHaveMarks(type), false)) {
      inert.suspect(type);
      find(type).ifPresent(found -> process(event, found));
    }
  }

  private void process(ProcessAnnotatedType<?> event, DeclarationFinder.Found found) {
    AnnotatedType<?> type = event.getAnnotatedType();
    Map<AnnotatedMethod<?>, Declaration> marked = found.methods();
    Report problems = new Report();
    Map<Method, Declaration> bound = new LinkedHashMap<>();
    boolean ejb = isEjb(type);
    if (!ejb) {
      marked.forEach(
          (method, declared) -> {
            if (MethodChecks.check(Role.of(method), declared, problems)) {
              bound.put(declared.method(), declared);
            }
          });
    }
    inventory.add(
        new AsyncType(
            type,
            found.hierarchy(),
            List.copyOf(marked.values()),
            List.copyOf(bound.values()),
            problems),
        ejb);
    bind(event.configureAnnotatedType(), found.hierarchy(), bound);
  }

  static boolean isEjb(AnnotatedType<?> type) {
    return type.getAnnotations().stream()
        .anyMatch(a -> EJB_COMPONENTS.contains(a.annotationType().getName()));
  }

  private Optional<DeclarationFinder.Found> find(AnnotatedType<?> type) {
    // A decorator implements its bean's interfaces, whose annotations are not meant for it.
    boolean wraps =
        type.isAnnotationPresent(Decorator.class) || type.isAnnotationPresent(Interceptor.class);
    return unlessIncomplete(
        type.getJavaClass(),
        () -> wraps ? finder.findWrittenOn(type) : finder.find(type),
        Optional.empty());
  }

  /** A quick test for a class that the container has not shown. */
  boolean mayHaveMarks(Class<?> type) {
    return !type.getName().startsWith("jakarta.")
        && unlessIncomplete(type, () -> finder.isMarked(type), false);
  }

  /** The container makes no bean of a class whose signatures it cannot load. */
  private static <T> T unlessIncomplete(Class<?> type, Supplier<T> reading, T otherwise) {
    try {
      return reading.get();
    } catch (NoClassDefFoundError | TypeNotPresentException incomplete) {
      Log.debug("Skipped " + type.getName(), incomplete);
      return otherwise;
    }
  }

  /** The marked methods of a type, even of one that discovery passed over. */
  List<Declaration> marked(AnnotatedType<?> type) {
    List<Declaration> known = inventory.marked(type.getJavaClass());
    return known.isEmpty()
        ? find(type).map(found -> List.copyOf(found.methods().values())).orElse(List.of())
        : known;
  }

  /** A binding on the class would catch getters too, and forbid final methods. */
  private static void bind(
      AnnotatedTypeConfigurator<?> type, Hierarchy hierarchy, Map<Method, Declaration> bound) {
    type.remove(AsyncQualified.class::isInstance);
    for (AnnotatedMethodConfigurator<?> method : type.methods()) {
      method.remove(AsyncQualified.class::isInstance);
      Method member = method.getAnnotated().getJavaMember();
      // Weld often takes a bridge, or the generic method that it overrides, for the business
      // method, and the real one for a call on this.
      Declaration declared = bound.get(hierarchy.implementation(member));
      if (declared != null) {
        method.add(declared.mark().binding());
        if (RollbackRules.applyTo(declared)) {
          method.add(new InOwnTransaction.Literal());
        }
      }
    }
  }
}
