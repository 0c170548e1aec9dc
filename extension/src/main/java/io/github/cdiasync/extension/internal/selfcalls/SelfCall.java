package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall;
import java.lang.reflect.Method;

/**
 * A call on {@code this} to an asynchronous method that would run it synchronously.
 *
 * @param site the instruction
 * @param callee the asynchronous method
 * @param obstacle what keeps the call from being intercepted
 */
record SelfCall(ThisCall site, Method callee, Obstacle obstacle) {

  /** Why a call is synchronous, which decides the remedy. */
  enum Obstacle {
    NOT_WOVEN(
        "on 'this', which CDI does not intercept",
        "Call it through an injected reference (a normal-scoped bean can inject itself), move it"
            + " to another bean, or compile with cdi-async-weaver"),
    MADE_BY_THE_SERVER(
        "on 'this' in a servlet component, which the server makes without our interceptor",
        "Move the asynchronous method to a bean, and inject that"),
    IN_AN_EJB(
        "on 'this' in an EJB, which its container does not intercept",
        "Call it through SessionContext.getBusinessObject, or from another bean"),
    IN_CONSTRUCTOR(
        "on 'this' during construction, when nothing is intercepted",
        "Make the call in a @PostConstruct method and compile with cdi-async-weaver, or make it"
            + " from another bean"),
    WHILE_CREATED(
        "on 'this' while the bean is being created",
        "Move the asynchronous method to another bean, or call it from an observer of Startup"
            + " through an injected reference. Here a reference to the bean itself would create it"
            + " again, for ever. A plain call on 'this' also works with cdi-async-weaver"),
    WHILE_DESTROYED(
        "on 'this' while the bean is being destroyed",
        "Move the body to a private method, and call that from both places. An asynchronous call"
            + " would outlive the bean, or be refused because the application has stopped"),
    THROUGH_SUPER(
        "on 'super', which nothing intercepts",
        "Call it through an injected reference, or drop 'super' and compile with"
            + " cdi-async-weaver"),
    SERIALIZABLE_REFERENCE(
        "on 'this' through a serializable method reference, which cannot be woven",
        "Call it through an injected reference, or write a lambda and compile with"
            + " cdi-async-weaver");

    private final String how;
    private final String fix;

    Obstacle(String how, String fix) {
      this.how = how;
      this.fix = fix;
    }
  }

  SelfCall blockedBy(Obstacle greater) {
    return new SelfCall(site, callee, greater);
  }

  void addTo(Report report, Class<?> beanClass) {
    StackTraceElement caller = caller();
    String name = caller.getMethodName();
    String who = name.equals("<init>") ? "a constructor" : name + "()";
    report.add(
        site.byKotlinReference() ? Code.RUNS_SYNCHRONOUSLY : Code.CALL_ON_THIS,
        Subject.of(beanClass, callee, caller),
        who + " calls it " + obstacle.how + ", so that call is synchronous",
        obstacle.fix);
  }

  /** The calling method as a stack trace would show it, which an IDE turns into a link. */
  StackTraceElement caller() {
    ThisCall.Place place = site.place();
    return new StackTraceElement(
        place.className().replace('/', '.'),
        site.caller().name(),
        place.sourceFile(),
        place.line());
  }
}
