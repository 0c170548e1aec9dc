package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.spi.AnnotatedType;
import java.lang.annotation.Annotation;
import java.util.List;

/** The warnings about a valid method that is likely to go wrong once it runs on another thread. */
public final class Hazards {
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

  public static void check(
      AnnotatedType<?> type,
      Class<? extends Annotation> scope,
      Declaration declared,
      Report report) {
    Hazards hazards = new Hazards(type, declared, report);
    hazards.beanLife(scope);
    hazards.parameters();
    hazards.formerEjb();
  }

  private void warn(Code code, String cause, String fix) {
    report.add(code, declared.subject(), cause, fix);
  }

  private void beanLife(Class<? extends Annotation> scope) {
    boolean cleansUp =
        scope == Dependent.class
            && type.getMethods().stream().anyMatch(m -> m.isAnnotationPresent(PreDestroy.class));
    if (cleansUp || scope == RequestScoped.class || scope == ConversationScoped.class) {
      warn(
          Code.SHORT_LIVED_BEAN,
          "its bean is @"
              + scope.getSimpleName()
              + (cleansUp ? " with a @PreDestroy method" : "")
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
    if (declared.find(MarkReader.EJB).isPresent()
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
