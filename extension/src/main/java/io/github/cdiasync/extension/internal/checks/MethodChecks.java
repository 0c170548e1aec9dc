package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.support.Kotlin;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;

/** The errors that keep an annotated method from being made asynchronous. */
public final class MethodChecks {

  private final Declaration declared;
  private final Report report;
  private boolean valid = true;

  private MethodChecks(Declaration declared, Report report) {
    this.declared = declared;
    this.report = report;
  }

  public static boolean isValid(Declaration declared) {
    return check(declared, new Report());
  }

  /** Reports what is wrong with the method, and tells whether it may get the interceptor. */
  public static boolean check(Declaration declared, Report report) {
    MethodChecks checks = new MethodChecks(declared, report);
    ModifierChecks modifiers =
        new ModifierChecks(
            declared, (cause, fix) -> checks.fail(Code.NOT_INTERCEPTABLE, cause, fix));
    Method method = declared.method();
    if (!declared.isMeant()) {
      checks.staysSynchronous();
    } else if (Modifier.isFinal(method.getModifiers()) && Kotlin.isGeneratedOverload(method)) {
      checks.valid = false; // It calls the function that gets the interceptor.
      modifiers.checkGeneratedOverload();
    } else {
      declared.role().ifPresentOrElse(checks::callback, checks::returnType);
      modifiers.check();
      checks.otherAnnotations();
    }
    return checks.valid;
  }

  private void fail(Code code, String cause, String fix) {
    valid = false;
    // Such an annotation did nothing on a plain bean before this library was added.
    String optOut =
        declared.annotation().kind() == AsyncAnnotation.Kind.EJB
            ? ". To leave @"
                + AsyncAnnotation.EJB
                + " without effect on plain beans, set "
                + Key.EJB_ASYNCHRONOUS.of("")
                + "=false"
            : "";
    report.add(code, declared.subject(), cause, fix + optOut);
  }

  private void staysSynchronous() {
    Method method = declared.method();
    String why = "returns " + declared.resolvedReturnType().getSimpleName();
    String otherwise = "return a CompletionStage";
    if (Kotlin.isSuspending(method)) {
      why = "is a suspend function";
      otherwise = "remove 'suspend'";
    } else if (Kotlin.returnsNullableUnit(method)) {
      why = "returns Unit?";
      otherwise = "give it a block body";
    } else if (declared.canReturnAtOnce()) {
      why = "returns the type variable " + method.getGenericReturnType();
      otherwise = "annotate the method itself, or override it";
    }
    fail(
        Code.STAYS_SYNCHRONOUS,
        "its class is asynchronous, but it " + why + ", so it stays synchronous",
        "Mark it @Async.Exclude if that is meant, or " + otherwise);
  }

  private void callback(String role) {
    fail(
        Code.CONTAINER_CALLBACK,
        "it is " + role + ", which the container must see finish, so it cannot be asynchronous",
        callbackFix());
  }

  private String callbackFix() {
    if (hasParameterWith(Observes.class)) {
      return "Keep the observer synchronous, and do the work in it. An asynchronous call from there"
          + " would start a request context and notify it again, or come after the shutdown";
    }
    String fix = "Move the slow work to an asynchronous method of another bean, and call that";
    return hasParameterWith(Disposes.class)
            || declared.method().isAnnotationPresent(PreDestroy.class)
        ? fix + ". Such a call is refused once the application stops, so then do the work in place"
        : fix;
  }

  private boolean hasParameterWith(Class<? extends Annotation> annotation) {
    return Arrays.stream(declared.method().getParameters())
        .anyMatch(parameter -> parameter.isAnnotationPresent(annotation));
  }

  private void returnType() {
    if (declared.canReturnAtOnce()) {
      return;
    }
    Class<?> returned = declared.resolvedReturnType();
    if (Kotlin.isSuspending(declared.method())) {
      fail(
          Code.RETURN_TYPE,
          "it is a suspend function, whose caller waits for its result",
          "Remove 'suspend', and return Unit or a CompletableFuture");
    } else if (Kotlin.returnsNullableUnit(declared.method())) {
      fail(
          Code.RETURN_TYPE,
          "it returns Unit?, which Kotlin does not compile to void",
          "Give it a block body in place of '=', and no return type");
    } else {
      fail(
          Code.RETURN_TYPE,
          "it returns "
              + returned.getSimpleName()
              + ", which a call that returns at once cannot supply",
          "Return void, Future, CompletableFuture or CompletionStage");
    }
  }

  private void otherAnnotations() {
    AsyncAnnotation asked = declared.annotation();
    boolean concurrency = asked.kind() == AsyncAnnotation.Kind.CONCURRENCY;
    for (String rival : List.of(AsyncAnnotation.FAULT_TOLERANCE, AsyncAnnotation.CONCURRENCY)) {
      if (declared.find(rival).isPresent()
          && !(concurrency && rival.equals(AsyncAnnotation.CONCURRENCY))) {
        fail(
            Code.TWO_ASYNCHRONOUS_ANNOTATIONS,
            "it also has @" + rival + ", so each call would change threads twice",
            declared.classLevel()
                ? "Remove that annotation, or mark the method @Async.Exclude"
                : "Keep one of the two annotations");
      }
    }

    if (declared.transactionType().equals("MANDATORY")) {
      fail(
          Code.MANDATORY_TRANSACTION,
          "it is @Transactional(MANDATORY), and a worker never has its caller's transaction",
          "Use plain @Transactional, with @Async(afterCommit = true) to wait for the caller's commit");
    }
    if (!asked.contradiction().isEmpty()) {
      fail(
          Code.CONTRADICTORY_ANNOTATIONS,
          "its annotations disagree on " + asked.contradiction(),
          "Keep one of them");
    }
    if (!concurrency
        && declared.methodAnnotations().stream().anyMatch(Async.Exclude.class::isInstance)) {
      fail(
          Code.CONTRADICTORY_ANNOTATIONS,
          "it is marked both asynchronous and @Async.Exclude",
          "Keep one of the two");
    }
  }
}
