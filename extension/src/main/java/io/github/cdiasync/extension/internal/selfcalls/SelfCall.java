package io.github.cdiasync.extension.internal.selfcalls;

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
    NOT_WOVEN,
    IN_CONSTRUCTOR,
    THROUGH_SUPER,
    SERIALIZABLE_REFERENCE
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
