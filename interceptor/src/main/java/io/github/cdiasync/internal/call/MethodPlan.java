package io.github.cdiasync.internal.call;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.CallContext;
import io.github.cdiasync.internal.context.CapturedContext;
import io.github.cdiasync.internal.stats.MethodCounters;
import io.github.cdiasync.internal.text.Names;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/** All that was decided at deployment about one method. A call only follows it. */
public final class MethodPlan {
  final CallServices services;
  final Class<?> beanClass;
  final Method method;
  final String executorName;
  final Chain stages;
  final CallContext context;
  final CapturedContext usualContext;
  final Conventions conventions;
  final MethodCounters counters;

  /** Null for a {@code void} method. */
  final @Nullable Futures futures;

  public MethodPlan(
      CallServices services,
      Class<?> beanClass,
      Method method,
      String executorName,
      Stage stages,
      CallContext context,
      Conventions conventions) {
    this.services = services;
    this.beanClass = beanClass;
    this.method = method;
    this.executorName = executorName;
    this.stages = new Chain(stages);
    this.context = context;
    this.usualContext = context.bare(beanClass.getClassLoader());
    this.conventions = conventions;
    this.counters = new MethodCounters(beanClass, method, executorName);
    this.futures = method.getReturnType() == void.class ? null : new Futures(this);
  }

  /**
   * Makes one call, and gives its first attempt to the first stage.
   *
   * @return its {@code CompletableFuture}, or null for a {@code void} method
   * @throws RejectedExecutionException if the call is refused
   */
  @SuppressWarnings("FutureReturnValueIgnored") // An interceptor returns it as an Object.
  public @Nullable Object call(Invocation invocation) {
    OpenCalls openCalls = services.openCalls();
    if (openCalls.isClosed()) {
      throw refusal(stopped());
    }
    Call call = new Call(this, invocation, services.frames().current());
    Attempt first = call.attempt();
    call.open();
    try {
      // Shutdown closes and then lists the calls, so either it sees this one or this sees it.
      if (openCalls.isClosed()) {
        throw stopped();
      }
      stages.first().accept(first, true);
    } catch (RuntimeException | Error cause) {
      RejectedExecutionException refusal = refusal(cause);
      if (first.skip() && call.claim(Ending.of(AsyncOutcome.REJECTED, refusal), false)) {
        call.deliver(false);
        throw refusal;
      }
    } finally {
      call.callerLeft();
    }
    return call.future;
  }

  public String executorName() {
    return executorName;
  }

  /** About how many calls wait for the permits and threads that this method's calls need. */
  public int queued() {
    return stages.queued();
  }

  /** Empty if a store keeps the method's calls, and so does the pausing. */
  public Optional<Pausable> gate() {
    return Optional.ofNullable(stages.gate);
  }

  public boolean isPaused() {
    return stages.gate != null && stages.gate.isPaused();
  }

  /** Such as {@code com.example.Mailer.send(Order)}. */
  public String name() {
    return counters.methodName();
  }

  public MethodCounters counters() {
    return counters;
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
