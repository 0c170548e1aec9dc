package io.github.cdiasync.jms.internal.node;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.internal.format.Envelope;
import io.github.cdiasync.jms.internal.format.ParameterCheck;
import io.github.cdiasync.jms.internal.format.Types;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The durable methods of the application's beans: the only ones that a message can name. */
final class Catalog {
  private static final Set<String> SCOPES_OF_A_USER =
      Set.of(
          SessionScoped.class.getName(),
          ConversationScoped.class.getName(),
          "jakarta.faces.view.ViewScoped",
          "jakarta.transaction.TransactionScoped");

  private final Map<Site, Marked> marked = new ConcurrentHashMap<>();
  private final Set<Site> asynchronous = ConcurrentHashMap.newKeySet();
  private final Map<String, Site> owners = new ConcurrentHashMap<>();
  private final Map<String, DurableMethod> byName = new ConcurrentHashMap<>();

  void note(Bean<?> bean, AnnotatedType<?> type) {
    try {
      if (type.getMethods().stream().noneMatch(method -> method.isAnnotationPresent(Durable.class))
          && !hasMark(type.getJavaClass())) {
        return;
      }
      Hierarchy hierarchy = new Hierarchy(type.getJavaClass());
      for (AnnotatedMethod<?> annotated : type.getMethods()) {
        Method method = annotated.getJavaMember();
        Optional.ofNullable(annotated.getAnnotation(Durable.class))
            .or(() -> first(hierarchy.relatives(method).stream()))
            .filter(
                mark -> !method.isSynthetic() && hierarchy.implementation(method).equals(method))
            .ifPresent(
                mark -> marked.put(new Site(type.getJavaClass(), method), new Marked(bean, mark)));
      }
    } catch (NoClassDefFoundError | TypeNotPresentException incomplete) {
      // The core passes over such a class too, so it has no asynchronous method.
      Log.debug("Skipped " + type.getJavaClass().getName(), incomplete);
    }
  }

  void exclude(Predicate<Bean<?>> unused) {
    marked.values().removeIf(found -> unused.test(found.bean));
  }

  /** Whether the class or a supertype declares a marked method, which few do. */
  private static boolean hasMark(@Nullable Class<?> type) {
    return type != null
        && type != Object.class
        && (first(Arrays.stream(type.getDeclaredMethods())).isPresent()
            || hasMark(type.getSuperclass())
            || Arrays.stream(type.getInterfaces()).anyMatch(Catalog::hasMark));
  }

  private static Optional<Durable> first(Stream<Method> methods) {
    return methods.map(m -> m.getAnnotation(Durable.class)).filter(Objects::nonNull).findFirst();
  }

  /** The classes that have a marked method. */
  List<Class<?>> beanClasses() {
    return marked.keySet().stream().<Class<?>>map(Site::beanClass).distinct().toList();
  }

  boolean isMarked(Declaration declared) {
    Method method = declared.method();
    return marked.containsKey(new Site(declared.beanClass(), method))
        || method.isAnnotationPresent(Durable.class)
        || first(declared.overridden().stream()).isPresent();
  }

  /** Checks an asynchronous method that is marked. */
  void check(Declaration declared, Report report) {
    Site site = new Site(declared.beanClass(), declared.method());
    Marked found = marked.get(site);
    if (found == null) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          declared.subject(),
          "it has @Durable, and its class is not a bean, so no node could make an instance to run it",
          "Move the method to an @ApplicationScoped bean");
      return;
    }
    asynchronous.add(site);
    checkName(site, nameOf(site, found.mark), declared.subject(), report);
  }

  private static String nameOf(Site site, Durable mark) {
    return mark.name().isEmpty()
        ? site.beanClass.getName() + "." + site.method.getName()
        : mark.name();
  }

  /** Adds a method that has passed its check. */
  DurableMethod add(ResolvedMethod resolved, MethodPlan plan, JmsSettings settings) {
    Site site = new Site(resolved.declared().beanClass(), resolved.declared().method());
    Marked found = requireNonNull(marked.get(site));
    DurableMethod method =
        new DurableMethod(
            nameOf(site, found.mark),
            Names.method(site.beanClass, site.method),
            found.bean,
            site.method,
            Types.ofParameters(site.beanClass, site.method),
            found.mark.maxAttempts() > 0 ? found.mark.maxAttempts() : settings.maxAttempts(),
            plan,
            resolved.limit());
    site.method.setAccessible(true);
    byName.put(method.name(), method);
    return method;
  }

  private void checkName(Site site, String name, Subject subject, Report report) {
    if (name.length() > Envelope.LONGEST_NAME || !name.matches("[^\\p{Z}\\p{C}]+")) {
      report.add(
          Code.BAD_DURABLE_NAME,
          subject,
          "its durable name, " + Names.quote(name) + ", is too long or has blanks",
          "Give @Durable a name of up to " + Envelope.LONGEST_NAME + " visible characters");
    }
    Site first = owners.putIfAbsent(name, site);
    if (first != null) {
      report.add(
          Code.BAD_DURABLE_NAME,
          subject,
          "its durable name, "
              + Names.quote(name)
              + ", is also that of "
              + Names.method(first.beanClass, first.method),
          "Give each method a name of its own, with @Durable(name = \"...\")");
    }
  }

  /** Reports what is wrong with the marked methods, whether they are asynchronous or not. */
  void check(boolean hasJson, boolean hasRequestScope, Report report) {
    marked.forEach(
        (site, found) -> {
          Subject subject = Subject.of(site.beanClass, site.method);
          checkMethod(site, found, subject, report);
          if (!hasRequestScope && found.bean.getScope() == RequestScoped.class) {
            report.add(
                Code.CANNOT_BE_DURABLE,
                subject,
                "it has @Durable, and its bean is @RequestScoped, but with"
                    + " cdi-async.request-context off the node that runs it has no request",
                "Move the method to an @ApplicationScoped bean, or remove that setting");
          }
          if (hasJson) {
            checkParameters(Types.ofParameters(site.beanClass, site.method), subject, report);
          }
        });
  }

  private void checkMethod(Site site, Marked found, Subject subject, Report report) {
    if (site.method.getReturnType() != void.class) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          "it has @Durable and returns "
              + site.method.getReturnType().getSimpleName()
              + ", but it may run on another node, or after its caller is gone",
          "Return void, and store the result where the caller can find it");
    } else if (!asynchronous.contains(site)) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          "it has @Durable, and is not a valid asynchronous method of a plain CDI bean",
          "Add @Async, or mend the other errors of this method");
    }
    if (SCOPES_OF_A_USER.contains(found.bean.getScope().getName())) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          "it has @Durable, and its bean is @"
              + found.bean.getScope().getSimpleName()
              + ", which does not reach the node that runs it",
          "Move the method to an @ApplicationScoped bean");
    }
    if (found.mark.maxAttempts() < 0) {
      report.add(
          Code.BAD_VALUE,
          subject,
          "its maxAttempts, " + found.mark.maxAttempts() + ", is negative",
          "Write 1 or more, or leave it out");
    }
  }

  private static void checkParameters(List<Type> types, Subject subject, Report report) {
    for (int i = 0; i < types.size(); i++) {
      String parameter = "parameter " + (i + 1) + " cannot travel as JSON: ";
      ParameterCheck.obstacle(types.get(i))
          .ifPresent(
              why ->
                  report.add(
                      Code.NO_ROUND_TRIP,
                      subject,
                      parameter + why,
                      "Pass an id or a public record of plain values, or give the class a"
                          + " @JsonbTypeAdapter"));
      String doubted = "this runtime's JSON-B cannot read parameter " + (i + 1) + " (";
      ParameterCheck.doubt(types.get(i))
          .ifPresent(
              why ->
                  report.add(
                      Code.DOUBTFUL_PARAMETER,
                      subject,
                      doubted + why + "), so its calls will be refused",
                      "Yasson before 3.0.5 cannot read a generic record: use a record with no type"
                          + " parameters, or a generic class. For any other type, pass an id"));
    }
  }

  @Nullable DurableMethod find(String name) {
    return byName.get(name);
  }

  Collection<DurableMethod> methods() {
    return byName.values();
  }

  private record Site(Class<?> beanClass, Method method) {}

  private record Marked(Bean<?> bean, Durable mark) {}
}
