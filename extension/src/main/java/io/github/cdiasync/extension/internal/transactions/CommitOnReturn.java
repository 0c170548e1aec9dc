package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.future.Results;
import jakarta.annotation.Priority;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Breaks a deadlock between a commit and the calls that wait for it. When a {@code Transactional}
 * method returns an unfinished stage, Narayana, which WildFly uses, commits only after that stage.
 * The stage may need the future of a call that waits for the commit, and nothing can tell whether
 * it does. So if there is such a future, an interceptor inside the transaction's takes the stage
 * away, and one outside puts it back. The transaction then ends when the method returns.
 *
 * <p>The transaction's type is part of the binding, so each type that can begin one has its pair.
 */
public final class CommitOnReturn {
  /** The classes can be loaded without Jakarta Transactions, but not deployed. */
  public static final List<Class<?>> INTERCEPTORS =
      List.of(
          OutsideRequired.class, InsideRequired.class,
          OutsideRequiresNew.class, InsideRequiresNew.class);

  // Around the pair of the RollbackRules, which hides every result.
  private static final int OUTSIDE = Interceptor.Priority.PLATFORM_BEFORE + 198;
  private static final int INSIDE = Interceptor.Priority.PLATFORM_BEFORE + 202;
  private static final String STAGE = CommitOnReturn.class.getName();

  private CommitOnReturn() {}

  /** Whether this is one of the interceptors that give {@code Transactional} its effect. */
  public static boolean surrounds(AnnotatedType<?> type) {
    return Reflection.first(type.getAnnotations(), Declaration.TRANSACTIONAL).isPresent()
        && type.isAnnotationPresent(Interceptor.class);
  }

  /** Puts the stage back. */
  public abstract static class Outside implements Serializable {
    private static final long serialVersionUID = 1L;

    @AroundInvoke
    public @Nullable Object restore(InvocationContext invocation) throws Exception {
      try {
        Object result = invocation.proceed();
        return result == null ? invocation.getContextData().remove(STAGE) : result;
      } catch (Exception failure) {
        invocation.getContextData().remove(STAGE); // A retry must not find it.
        throw failure;
      }
    }
  }

  /** Takes the stage away. */
  public abstract static class Inside implements Serializable {
    private static final long serialVersionUID = 1L;

    @Inject
    @SuppressWarnings({
      "serial",
      "NullAway.Init"
    }) // An injected client proxy, which is serialisable.
    HeldFutures heldFutures;

    @AroundInvoke
    public @Nullable Object hide(InvocationContext invocation) throws Exception {
      Object result = invocation.proceed();
      if (result instanceof CompletionStage<?> stage
          && heldFutures.inThisTransaction()
          && !hasFailed(stage)) {
        invocation.getContextData().put(STAGE, stage);
        return null;
      }
      return result;
    }

    /** Such a stage may roll back. Asking through a dependent would count as reading a failure. */
    private static boolean hasFailed(CompletionStage<?> stage) {
      try {
        boolean unfinished = stage instanceof Future<?> future && !future.isDone();
        return !unfinished && Results.failureOf(stage) != null;
      } catch (UnsupportedOperationException minimalStage) {
        return Results.failureOf(stage) != null;
      }
    }
  }

  /** Outside {@code REQUIRED}. */
  @Interceptor
  @Transactional(TxType.REQUIRED)
  @Priority(OUTSIDE)
  public static class OutsideRequired extends Outside {
    private static final long serialVersionUID = 1L;
  }

  /** Inside {@code REQUIRED}. */
  @Interceptor
  @Transactional(TxType.REQUIRED)
  @Priority(INSIDE)
  public static class InsideRequired extends Inside {
    private static final long serialVersionUID = 1L;
  }

  /** Outside {@code REQUIRES_NEW}. */
  @Interceptor
  @Transactional(TxType.REQUIRES_NEW)
  @Priority(OUTSIDE)
  public static class OutsideRequiresNew extends Outside {
    private static final long serialVersionUID = 1L;
  }

  /** Inside {@code REQUIRES_NEW}. */
  @Interceptor
  @Transactional(TxType.REQUIRES_NEW)
  @Priority(INSIDE)
  public static class InsideRequiresNew extends Inside {
    private static final long serialVersionUID = 1L;
  }
}
