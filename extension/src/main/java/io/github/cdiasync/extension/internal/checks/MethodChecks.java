package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.discovery.Mark;
import io.github.cdiasync.extension.internal.discovery.MarkReader;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.support.Kotlin;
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
  private static final int UNINTERCEPTABLE = Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL;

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
    Method method = declared.method();
    if (declared.classLevel() && !declared.hasAsyncReturnType()) {
      checks.staysSynchronous();
    } else if (Modifier.isFinal(method.getModifiers()) && Kotlin.isGeneratedOverload(method)) {
      checks.generatedOverload();
    } else {
      role.ifPresentOrElse(checks::callback, checks::returnType);
      checks.modifiers();
      checks.otherAnnotations();
    }
    return checks.valid;
  }

  private void fail(Code code, String cause, String fix) {
    valid = false;
    // Such an annotation did nothing on a plain bean before this library was added.
    String optOut =
        declared.mark().kind() == Mark.Kind.EJB
            ? ". To leave @"
                + MarkReader.EJB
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
        "Move the slow work to an asynchronous method of another bean, and call that");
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
    } else if (declared.method().getReturnType().getName().equals("kotlin.Unit")) {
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

  /**
   * An overload from {@code @JvmOverloads} needs no interceptor, since it calls the function that
   * has one. The container is told to allow the class's final methods, so there must be no others.
   */
  private void generatedOverload() {
    valid = false;
    Class<?> type = declared.beanClass();
    for (; type != null && type != Object.class; type = type.getSuperclass()) {
      for (Method other : type.getDeclaredMethods()) {
        if ((other.getModifiers() & UNINTERCEPTABLE) == Modifier.FINAL
            && !other.isSynthetic()
            && !Kotlin.isGeneratedOverload(other)) {
          fail(
              Code.NOT_INTERCEPTABLE,
              "it comes from @JvmOverloads, which works only if every function of the class is"
                  + " 'open', and "
                  + other.getName()
                  + "() is not",
              "Mark " + other.getName() + "() 'open', or remove @JvmOverloads");
        }
      }
    }
  }

  private void methodModifiers(int forbidden) {
    String words = Modifier.toString(forbidden);
    String fix = "Remove '" + words + "'";
    if (Kotlin.compiled(declared.method().getDeclaringClass())) {
      if (Modifier.isStatic(forbidden)) {
        words = "static";
        fix = "Move it to the class itself, and mark it 'open'";
      } else if (Modifier.isPrivate(forbidden)) {
        words = "private";
        fix = "Remove 'private', and mark it 'open'";
      } else {
        words = "not 'open'";
        fix = "Mark it 'open'";
      }
    }
    fail(
        Code.NOT_INTERCEPTABLE,
        "it is " + words + ", so CDI cannot intercept it",
        fix + (declared.classLevel() ? ", or mark it @Async.Exclude" : ""));
  }

  private void finalClass() {
    String what = "final";
    String fix = "Remove 'final' from the class";
    if (Kotlin.compiled(declared.beanClass())) {
      what = "not 'open'";
      fix =
          "Mark the class and its functions 'open', or list its scope annotation in Kotlin's"
              + " all-open compiler plugin";
    } else if (declared.beanClass().isRecord()) {
      what = "a record";
      fix = "Make it an ordinary class";
    }
    fail(Code.NOT_INTERCEPTABLE, "its class is " + what + ", so CDI cannot intercept it", fix);
  }

  private void modifiers() {
    Method method = declared.method();
    int forbidden = method.getModifiers() & UNINTERCEPTABLE;
    if (forbidden != 0) {
      methodModifiers(forbidden);
    }
    if ((method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE)) == 0
        && method.getDeclaringClass().getPackage() != declared.beanClass().getPackage()) {
      fail(
          Code.NOT_INTERCEPTABLE,
          "it is package-private and comes from another package, so CDI cannot intercept it",
          "Make it protected or public");
    }
    if (Modifier.isFinal(declared.beanClass().getModifiers())) {
      finalClass();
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
