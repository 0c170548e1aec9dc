package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.decorator.Decorator;
import jakarta.interceptor.Interceptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;

/** The errors that keep a marked method from being made asynchronous. */
public final class MethodChecks {
  private static final String FAULT_TOLERANCE =
      "org.eclipse.microprofile.faulttolerance.Asynchronous";

  private final Declaration declared;
  private final Report report;
  private boolean valid = true;

  private MethodChecks(Declaration declared, Report report) {
    this.declared = declared;
    this.report = report;
  }

  /**
   * Reports what is wrong with the method, and tells whether it may get the interceptor.
   *
   * @param role what the container uses the method for, if it is not a business method
   */
  public static boolean check(Optional<String> role, Declaration declared, Report report) {
    MethodChecks checks = new MethodChecks(declared, report);
    if (declared.classLevel() && !declared.hasAsyncReturnType()) {
      checks.staysSynchronous();
    } else {
      role.ifPresentOrElse(checks::callback, checks::returnType);
      checks.modifiers();
      checks.otherAnnotations();
    }
    return checks.valid;
  }

  private void fail(Code code, String cause, String fix) {
    valid = false;
    report.add(code, declared.subject(), cause, fix);
  }

  private String returned() {
    return declared.method().getReturnType().getSimpleName();
  }

  private void staysSynchronous() {
    fail(
        Code.STAYS_SYNCHRONOUS,
        "its class is asynchronous, but it returns " + returned() + ", so it stays synchronous",
        "Mark it @Async.Exclude if that is meant, or return a CompletionStage");
  }

  private void callback(String role) {
    fail(
        Code.CONTAINER_CALLBACK,
        "it is " + role + ", which the container must see finish, so it cannot be asynchronous",
        "Move the slow work to an asynchronous method of another bean, and call that");
  }

  private void returnType() {
    if (!declared.hasAsyncReturnType()) {
      fail(
          Code.RETURN_TYPE,
          "it returns " + returned() + ", which a call that returns at once cannot supply",
          "Return void, Future, CompletableFuture or CompletionStage");
    }
  }

  private void modifiers() {
    int forbidden =
        declared.method().getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
    if (forbidden != 0) {
      String words = Modifier.toString(forbidden);
      fail(
          Code.NOT_INTERCEPTABLE,
          "it is " + words + ", so CDI cannot intercept it",
          "Remove '" + words + "'" + (declared.classLevel() ? ", or mark it @Async.Exclude" : ""));
    }
    Method method = declared.method();
    if ((method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0
        && method.getDeclaringClass().getPackage() != declared.beanClass().getPackage()) {
      fail(
          Code.NOT_INTERCEPTABLE,
          "it is package-private and comes from another package, so CDI cannot intercept it",
          "Make it protected or public");
    }
    if (Modifier.isFinal(declared.beanClass().getModifiers())) {
      fail(
          Code.NOT_INTERCEPTABLE,
          "its class is final, so CDI cannot intercept it",
          "Remove 'final' from the class");
    }
    if (declared.typeAnnotations().stream()
        .anyMatch(a -> a instanceof Interceptor || a instanceof Decorator)) {
      fail(
          Code.NOT_INTERCEPTABLE,
          "its class is an interceptor or a decorator, which CDI does not intercept",
          "Annotate the bean's own method instead");
    }
  }

  private void otherAnnotations() {
    Mark mark = declared.mark();
    boolean concurrency = mark.kind() == Mark.Kind.CONCURRENCY;
    for (String rival : List.of(FAULT_TOLERANCE, MarkReader.CONCURRENCY)) {
      if (declared.find(rival).isPresent()
          && !(concurrency && rival.equals(MarkReader.CONCURRENCY))) {
        fail(
            Code.TWO_ASYNCHRONOUS_ANNOTATIONS,
            "it also has @" + rival + ", so each call would change threads twice",
            declared.classLevel()
                ? "Remove that annotation, or mark the method @Async.Exclude"
                : "Keep one of the two annotations");
      }
    }
    if (concurrency && hasSchedule()) {
      fail(
          Code.SCHEDULE,
          "it has runAt, and nothing in this runtime runs schedules",
          "Remove runAt and call the method from a scheduler, or deploy to a Jakarta EE 11 server");
    }
    if (declared.transactionType().equals("MANDATORY")) {
      fail(
          Code.MANDATORY_TRANSACTION,
          "it is @Transactional(MANDATORY), and a worker never has its caller's transaction",
          "Use plain @Transactional, with afterCommit = true to wait for the caller's commit");
    }
    if (!mark.contradiction().isEmpty()) {
      fail(
          Code.CONTRADICTORY_ANNOTATIONS,
          "its annotations disagree on " + mark.contradiction(),
          "Keep one of them");
    }
    if (!concurrency && declared.annotations().stream().anyMatch(Async.Exclude.class::isInstance)) {
      fail(
          Code.CONTRADICTORY_ANNOTATIONS,
          "it is marked both asynchronous and @Async.Exclude",
          "Keep one of the two");
    }
  }

  private boolean hasSchedule() {
    return declared
        .find(MarkReader.CONCURRENCY)
        .flatMap(annotation -> Reflection.member(annotation, "runAt", Object[].class))
        .filter(schedules -> schedules.length > 0)
        .isPresent();
  }
}
