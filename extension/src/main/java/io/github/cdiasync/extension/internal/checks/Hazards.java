package io.github.cdiasync.extension.internal.checks;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.spi.AnnotatedField;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The warnings about a valid method that is likely to go wrong once it runs on another thread. */
final class Hazards {
  private static final String ENTITY_MANAGER = "jakarta.persistence.EntityManager";
  private static final List<String> DIES_WITH_THE_REQUEST =
      List.of(
          "jakarta.servlet.ServletRequest",
          "jakarta.servlet.ServletResponse",
          "jakarta.servlet.http.Part",
          "jakarta.ws.rs.core.EntityPart",
          ENTITY_MANAGER);

  private final AnnotatedType<?> type;
  private final Declaration declared;
  private final Report report;

  private Hazards(AnnotatedType<?> type, Declaration declared, Report report) {
    this.type = type;
    this.declared = declared;
    this.report = report;
  }

  static void check(
      AnnotatedType<?> type,
      Class<? extends Annotation> scope,
      Declaration declared,
      boolean ejb,
      Report report) {
    Hazards hazards = new Hazards(type, declared, report);
    hazards.parameters();
    hazards.observer();
    if (!ejb) {
      hazards.beanLife(scope);
      hazards.selfReference(scope);
      hazards.formerEjb();
    }

    SpringLeftovers.check(declared, report);
  }

  private void warn(Code code, String cause, String fix) {
    report.add(code, declared.subject(), cause, fix);
  }

  private void beanLife(Class<? extends Annotation> scope) {
    boolean cleansUp =
        scope == Dependent.class
            && (type.getMethods().stream().anyMatch(m -> m.isAnnotationPresent(PreDestroy.class))
                || injectedFields().anyMatch(field -> isDependentWithCleanUp(field.getType())));
    if (cleansUp || scope == RequestScoped.class || scope == ConversationScoped.class) {
      warn(
          Code.SHORT_LIVED_BEAN,
          "its bean is @"
              + scope.getSimpleName()
              + (cleansUp ? " with a @PreDestroy method, or injects such a bean" : "")
              + ", and may be destroyed before the call runs",
          "Move the method to an @ApplicationScoped bean");
    }
  }

  private void parameters() {
    for (Class<?> parameter : declared.method().getParameterTypes()) {
      if (DIES_WITH_THE_REQUEST.stream().anyMatch(name -> Reflection.isA(parameter, name))) {
        warn(
            Code.SHORT_LIVED_PARAMETER,
            "its " + parameter.getSimpleName() + " parameter stops working when the request ends",
            "Read what is needed on the caller's thread, and pass those values");
      }
    }
  }

  private Stream<Field> injectedFields() {
    return type.getFields().stream()
        .filter(field -> field.isAnnotationPresent(Inject.class))
        .map(AnnotatedField::getJavaMember);
  }

  /** Goes by the class alone, since the beans cannot be looked up from here on every server. */
  private static boolean isDependentWithCleanUp(Class<?> bean) {
    List<Annotation> annotations = List.of(bean.getAnnotations());
    return Reflection.find(annotations, jakarta.enterprise.context.NormalScope.class.getName())
            .isEmpty()
        && annotations.stream()
            .noneMatch(a -> a.annotationType().getSimpleName().matches("Singleton|Stateless"))
        && Arrays.stream(bean.getDeclaredMethods())
            .anyMatch(m -> m.isAnnotationPresent(PreDestroy.class));
  }

  private void observer() {
    Map<Boolean, List<Parameter>> byIsEvent =
        Arrays.stream(declared.method().getParameters())
            .collect(
                Collectors.partitioningBy(
                    p ->
                        p.isAnnotationPresent(Observes.class)
                            || p.isAnnotationPresent(ObservesAsync.class)));
    for (Parameter event : requireNonNull(byIsEvent.get(true))) {
      if (event.getType() == AsyncFailure.class) {
        warn(
            Code.ASYNCHRONOUS_FAILURE_OBSERVER,
            "it observes AsyncFailure, so markHandled() comes too late, and at shutdown it is refused",
            "Keep the observer synchronous; under an asynchronous class, mark it @Async.Exclude");
      }
      requireNonNull(byIsEvent.get(false)).stream()
          .filter(injected -> isDependentWithCleanUp(injected.getType()))
          .forEach(
              injected ->
                  warn(
                      Code.SHORT_LIVED_PARAMETER,
                      "its "
                          + injected.getType().getSimpleName()
                          + " parameter is destroyed as soon as the call has been made",
                      "Inject that into a field of an @ApplicationScoped bean"));
    }
  }

  /** With no client proxy in between, such a reference is {@code this}. */
  private void selfReference(Class<? extends Annotation> scope) {
    if (scope == Singleton.class
        && injectedFields()
            .anyMatch(
                field ->
                    jakarta.inject.Provider.class.isAssignableFrom(field.getType())
                        && field.getGenericType() instanceof ParameterizedType provider
                        && provider.getActualTypeArguments()[0] == declared.beanClass())) {
      warn(
          Code.NOT_INTERCEPTED,
          "its bean is a @Singleton that looks itself up, and calls through that reference are synchronous",
          "Make the bean @ApplicationScoped");
    }
  }

  private void formerEjb() {
    if (declared.find("jakarta.ejb.TransactionAttribute").isPresent()) {
      warn(
          Code.FORMER_EJB,
          "@TransactionAttribute has no effect on a bean that is not an EJB",
          "Use @Transactional");
    }
    if (hasField("jakarta.ejb.EJBContext")) {
      warn(
          Code.FORMER_EJB,
          "its bean has a SessionContext, which only an EJB is given",
          "Inject SecurityContext or TransactionSynchronizationRegistry, and check"
              + " Thread.interrupted() in place of wasCancelCalled()");
    }
    if (declared.find(AsyncAnnotation.EJB).isPresent()
        && hasField(ENTITY_MANAGER)
        && !hasField("jakarta.transaction.UserTransaction")
        && declared.transactionType().isEmpty()) {
      warn(
          Code.FORMER_EJB,
          "its bean has an EntityManager, and unlike an EJB it gets no transaction by default",
          "Add @Transactional, or @Transactional(NOT_SUPPORTED) if it needs none");
    }
  }

  private boolean hasField(String typeName) {
    return type.getFields().stream()
        .anyMatch(field -> Reflection.isA(field.getJavaMember().getType(), typeName));
  }
}
