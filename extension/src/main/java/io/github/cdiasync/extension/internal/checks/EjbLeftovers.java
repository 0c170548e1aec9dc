package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.AsyncType;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.scan.Bindings;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the annotations that only an EJB container acts on, in a class that is not an EJB. */
final class EjbLeftovers {
  private static final String SECURITY = "annotation.security.";
  private static final String TRANSACTION_ATTRIBUTE = "ejb.TransactionAttribute";

  /** What each annotation leaves undone, by its name without {@code jakarta} or {@code javax}. */
  private static final Map<String, Advice> ADVICE =
      Stream.of(
              new Advice(
                  "any caller can run the code",
                  "Check the caller with SecurityContext.isCallerInRole, or let an EJB with this"
                      + " annotation call the bean",
                  SECURITY + "RolesAllowed",
                  SECURITY + "DenyAll"),
              new Advice(
                  "the code runs with its caller's roles",
                  "Make the calls that need the role from an EJB with this annotation",
                  SECURITY + "RunAs"),
              new Advice(
                  "any number of threads can be in the bean at once",
                  "Guard the bean's state with 'synchronized' or a ReadWriteLock",
                  "ejb.Lock",
                  "ejb.AccessTimeout"),
              new Advice(
                  "no timer calls the method",
                  "Use @Async.Schedule for a schedule, or @Async.At for a single timer",
                  "ejb.Schedule",
                  "ejb.Schedules",
                  "ejb.Timeout"),
              new Advice(
                  "the bean is not created until its first call",
                  "Add a method that observes jakarta.enterprise.event.Startup, with @Priority on"
                      + " its parameter if the order matters",
                  "ejb.Startup",
                  "ejb.DependsOn"),
              new Advice(
                  "the instance lives as long as its scope",
                  "Choose a scope that ends in time, or call Instance.destroy",
                  "ejb.Remove",
                  "ejb.StatefulTimeout"),
              new Advice(
                  "the method is not called when a transaction begins or ends",
                  "Register a Synchronization with the TransactionSynchronizationRegistry",
                  "ejb.AfterBegin",
                  "ejb.BeforeCompletion",
                  "ejb.AfterCompletion"),
              new Advice(
                  "the method does not get that kind of transaction",
                  "Use @Transactional",
                  TRANSACTION_ATTRIBUTE))
          .flatMap(advice -> advice.names.stream().map(name -> Map.entry(name, advice)))
          .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

  private final AnnotatedType<?> type;
  private final Hierarchy hierarchy;
  private final Bindings bindings;
  private final Report report;

  private EjbLeftovers(
      AnnotatedType<?> type, Hierarchy hierarchy, Bindings bindings, Report report) {
    this.type = type;
    this.hierarchy = hierarchy;
    this.bindings = bindings;
    this.report = report;
  }

  /** Checks the whole class, if it has an asynchronous method. */
  static void check(AsyncType found, Hierarchy hierarchy, Bindings bindings, Report report) {
    if (!found.bound().isEmpty()) {
      new EjbLeftovers(found.type(), hierarchy, bindings, report).check(found.bound());
    }
  }

  private void check(List<Declaration> asynchronous) {
    Class<?> beanClass = type.getJavaClass();
    Subject whole = Subject.of(beanClass.getName());
    check(type.getAnnotations(), () -> whole, true);
    for (Class<?> above = beanClass.getSuperclass(); above != null; above = above.getSuperclass()) {
      check(List.of(above.getDeclaredAnnotations()), () -> whole, true);
    }
    for (AnnotatedMethod<?> method : type.getMethods()) {
      Method member = method.getJavaMember();
      if ((!method.getAnnotations().isEmpty() || member.getExceptionTypes().length > 0)
          && hierarchy.implementation(member).equals(member)) {
        check(
            method.getAnnotations(),
            () -> Subject.of(beanClass, member),
            asynchronous.stream().anyMatch(declared -> declared.method().equals(member)));
        ApplicationExceptions.check(type, method, bindings, report);
      }
    }
  }

  /**
   * Checks the annotations at one place.
   *
   * @param asynchronous whether {@link Hazards} reports a {@code @TransactionAttribute} there
   */
  private void check(
      Collection<Annotation> annotations, Supplier<Subject> subject, boolean asynchronous) {
    for (Annotation annotation : annotations) {
      Class<? extends Annotation> kind = annotation.annotationType();
      String fullName = kind.getName();
      String name = fullName.substring(fullName.indexOf('.') + 1);
      Advice advice = ADVICE.get(name);
      if (advice != null
          && !(asynchronous && fullName.equals("jakarta." + TRANSACTION_ATTRIBUTE))
          && !bindings.beanManager().isInterceptorBinding(kind)
          && !(name.startsWith(SECURITY) && isRestResource())) {
        report.add(
            Code.IGNORED_EJB_ANNOTATION,
            subject.get(),
            "@"
                + kind.getSimpleName()
                + " has no effect on a bean that is not an EJB, so "
                + advice.effect,
            advice.fix);
      }
    }
  }

  /** The REST runtime can enforce roles. A subresource has its annotations only on methods. */
  private boolean isRestResource() {
    return hierarchy.types().stream()
        .flatMap(
            each ->
                Stream.concat(
                    Arrays.stream(each.getAnnotations()),
                    Arrays.stream(each.getDeclaredMethods())
                        .flatMap(method -> Arrays.stream(method.getAnnotations()))))
        .anyMatch(a -> a.annotationType().getPackageName().equals("jakarta.ws.rs"));
  }

  private record Advice(String effect, String fix, List<String> names) {
    Advice(String effect, String fix, String... names) {
      this(effect, fix, List.of(names));
    }
  }
}
