package io.github.cdiasync.extension.internal.ejb;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.transactions.AttemptTransaction;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.interceptor.Routes;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The route of a session bean's method. An EJB's interceptor chain cannot go on in another thread,
 * so each call passes through the container twice.
 *
 * <ol>
 *   <li>On the caller, after the container has checked the roles, the call is recorded. The chain
 *       does not go on.
 *   <li>The worker calls the bean again through its local view. A thread-local mark makes the
 *       interceptor proceed this once, now in a transaction that the container has begun for it.
 * </ol>
 */
public final class TwoPasses implements Routes.Route {
  /** Keeps the mark with its own pass, since an interceptor ahead of ours may proceed again. */
  private static final String AGAIN = TwoPasses.class.getName();

  /**
   * The mark while the chain goes on. Payara puts an interceptor into the chain twice if the method
   * narrows the return type of one that it overrides: once for the method, and once for its bridge.
   */
  private static final String PROCEEDING = "proceeding";

  private final Method method;
  private final Supplier<Object> bean;
  private final Routes.Route firstPass;
  private final Supplier<Snapshot> startup;
  private final AttemptTransaction transaction;
  private final Engine engine;

  @SuppressWarnings("ThreadLocalUsage") // One for each method, which a static could not be.
  private final ThreadLocal<@Nullable SecondPass> arriving = new ThreadLocal<>();

  /**
   * Takes the method of the local view, a reference to the bean, a plain bean's route, and what
   * captures a caller's right to enter EJBs during the start.
   */
  public TwoPasses(
      Method method,
      Supplier<Object> bean,
      Routes.Route firstPass,
      Supplier<Snapshot> startup,
      AttemptTransaction transaction,
      Engine engine) {
    this.method = method;
    this.bean = bean;
    this.firstPass = firstPass;
    this.startup = startup;
    this.transaction = transaction;
    this.engine = engine;
    method.setAccessible(true);
  }

  @Override
  public @Nullable Object call(InvocationContext chain) throws Exception {
    SecondPass arrived = arriving.get();
    Object mark = arrived != null ? arrived : chain.getContextData().get(AGAIN);
    if (PROCEEDING.equals(mark)) {
      return chain.proceed();
    }
    if (mark instanceof SecondPass pass) {
      arriving.set(null); // Calls from the body, or from its commit, are new ones.
      chain.getContextData().put(AGAIN, PROCEEDING);
      try {
        return pass.run(chain);
      } finally {
        chain.getContextData().put(AGAIN, pass);
      }
    }
    try {
      return firstPass.call(new Recorded(chain.getParameters()));
    } catch (RuntimeException refusal) {
      throw Refusals.asApplicationException(refusal);
    }
  }

  /** One pass through the container, in which an interceptor may run the method many times. */
  private final class SecondPass {
    private final Attempt attempt;

    /** The first failure for which the library has marked the transaction for rollback. */
    private @Nullable Throwable doomedBy;

    private boolean ranInVain;

    SecondPass(Attempt attempt) {
      this.attempt = attempt;
    }

    @Nullable Object run(InvocationContext chain) throws Exception {
      // The interceptor may have begun a new transaction for this run.
      ranInVain = doomedBy != null && transaction.mustRollBack();
      attempt.allowInterrupts();
      attempt.resumeTimeLimit();
      try {
        Object result = transaction.run(attempt, chain);
        note(attempt.failureOf(result));
        return result;
      } catch (Exception | Error failure) {
        note(failure);
        throw failure;
      }
    }

    private void note(@Nullable Throwable failure) {
      if (failure != null && doomedBy == null && transaction.rollsBackAFailure()) {
        doomedBy = failure;
      }
    }

    /** The container returns the result of such a run, although it has rolled its work back. */
    void failIfRunInVain() throws Exception {
      if (ranInVain) {
        throw doomedBy instanceof Exception failure ? failure : new ExecutionException(doomedBy);
      }
    }
  }

  /** A call whose first pass is over. The container may have reused its context by now. */
  private final class Recorded implements InvocationContext {
    private final Snapshot callersStartup = startup.get();
    private @Nullable Object[] arguments;

    Recorded(@Nullable Object[] arguments) {
      this.arguments = arguments == null ? new Object[0] : arguments;
    }

    @Override
    @SuppressWarnings("NullAway") // It does not infer a nullable type argument.
    public @Nullable Object proceed() throws Exception {
      return InContext.call(callersStartup, this::secondPass);
    }

    private @Nullable Object secondPass() throws Exception {
      Attempt attempt = requireNonNull(engine.currentAttempt());
      Object view = bean.get();
      SecondPass pass = new SecondPass(attempt);
      arriving.set(pass);
      try {
        Object result = method.invoke(view, arguments);
        pass.failIfRunInVain();
        return result;
      } catch (InvocationTargetException thrown) {
        throw thrown.getCause() instanceof Exception failure ? failure : thrown;
      } finally {
        arriving.set(null);
        attempt.allowInterrupts();
      }
    }

    @Override
    public @Nullable Object[] getParameters() {
      return arguments;
    }

    @Override
    public void setParameters(@Nullable Object[] replacements) {
      arguments = replacements;
    }

    @Override
    public Method getMethod() {
      return method;
    }

    @Override
    public Object getTarget() {
      return bean.get();
    }

    @Override
    public Map<String, Object> getContextData() {
      return Map.of();
    }

    @Override
    public @Nullable Object getTimer() {
      return null;
    }

    @Override
    public @Nullable Constructor<?> getConstructor() {
      return null;
    }
  }
}
