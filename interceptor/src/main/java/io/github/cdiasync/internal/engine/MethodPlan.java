package io.github.cdiasync.internal.engine;

import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.Captured;
import io.github.cdiasync.internal.figures.Ledger;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** All that was decided at deployment about one method. A call only follows it. */
public final class MethodPlan {
  final Engine engine;
  final Class<?> beanClass;
  final Method method;
  final String executorName;
  final Stage stages;
  final CallContext context;
  final Captured usualContext;
  final Conventions conventions;
  final Ledger ledger;
  final boolean returnsFuture;
  final boolean holdsPlaces;
  final Executor dependents;

  MethodPlan(
      Engine engine,
      Class<?> beanClass,
      Method method,
      String executorName,
      Stage stages,
      CallContext context,
      Conventions conventions) {
    this.engine = engine;
    this.beanClass = beanClass;
    this.method = method;
    this.executorName = executorName;
    this.stages = stages;
    this.context = context;
    this.usualContext = context.bare(beanClass.getClassLoader());
    this.conventions = conventions;
    this.ledger = new Ledger(beanClass, method, executorName);
    this.returnsFuture = method.getReturnType() != void.class;
    this.holdsPlaces = stages.holdsPlaces();
    this.dependents = stages::runDependent;
  }

  /**
   * Makes one call.
   *
   * @return its {@code CompletableFuture}, or null for a {@code void} method
   * @throws RejectedExecutionException if the call is refused
   */
  @SuppressWarnings("FutureReturnValueIgnored") // An interceptor returns it as an Object.
  public @Nullable Object call(Invocation invocation) {
    if (engine.isClosed()) {
      throw refusal(stopped());
    }
    Call call = new Call(this, invocation);
    call.submit();
    try {
      // Shutdown closes and then lists the calls, so either it sees this one or this sees it.
      if (engine.isClosed()) {
        throw stopped();
      }
      stages.accept(call, true);
    } catch (RuntimeException | Error cause) {
      RejectedExecutionException refusal = refusal(cause);
      if (call.refuse(refusal)) {
        throw refusal;
      }
    } finally {
      call.made();
    }
    return call.future;
  }

  public String executorName() {
    return executorName;
  }

  private static RejectedExecutionException stopped() {
    return new RejectedExecutionException("the application has stopped");
  }

  RejectedExecutionException refusal(Throwable cause) {
    Object why = cause instanceof RejectedExecutionException ? cause.getMessage() : null;
    return new RejectedExecutionException(
        this + " was refused: " + (why == null ? cause : why), cause);
  }

  @Override
  public String toString() {
    return Names.call(beanClass, method, executorName);
  }
}
