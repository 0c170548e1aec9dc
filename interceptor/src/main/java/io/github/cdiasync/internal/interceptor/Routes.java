package io.github.cdiasync.internal.interceptor;

import io.github.cdiasync.internal.call.MethodPlan;
import jakarta.interceptor.InvocationContext;
import org.jspecify.annotations.Nullable;

/** The bean through which the interceptor finds out what was decided at deployment. */
public interface Routes {

  /** Gives the table itself, which unlike this bean's proxy still answers after shutdown. */
  Table table();

  /** The routes of an application. */
  @FunctionalInterface
  interface Table {
    /** The route for the invocation's target class and method. */
    Route find(InvocationContext invocation);
  }

  /** What happens to the calls of one method of one class. */
  @FunctionalInterface
  interface Route {
    /** For a method that has the binding and is not ours to run. */
    Route SYNCHRONOUS = InvocationContext::proceed;

    @Nullable Object call(InvocationContext invocation) throws Exception;

    /** Runs the rest of each call by the given plan. */
    static Route following(MethodPlan plan) {
      return invocation -> plan.call(new InterceptedInvocation(invocation));
    }
  }
}
