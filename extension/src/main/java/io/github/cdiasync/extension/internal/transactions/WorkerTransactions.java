package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.interceptor.InvocationContext;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rule for a worker's transaction, and passes its {@link TransactionalRun} down the
 * chain.
 */
final class WorkerTransactions implements RollbackRules {
  private static final String RUN = TransactionalRun.class.getName();

  private final Engine engine;
  private final Optional<Transactions> transactions;
  private final Map<BeanMethod, RollbackRule> rules = new HashMap<>();

  WorkerTransactions(
      Engine engine, Optional<Transactions> transactions, Stream<Declaration> methods) {
    this.engine = engine;
    this.transactions = transactions;
    methods.forEach(
        declared ->
            rules.put(
                new BeanMethod(declared.beanClass(), declared.method()),
                RollbackRule.of(declared)));
  }

  @Override
  public @Nullable Object outside(InvocationContext invocation) throws Exception {
    Call call = engine.currentCall();
    if (call == null || transactions.isEmpty() || !isBodyOf(call, invocation)) {
      return invocation.proceed();
    }
    RollbackRule rule = rules.get(new BeanMethod(call.beanClass(), call.method()));
    if (rule == null) {
      return invocation.proceed();
    }
    TransactionalRun run = new TransactionalRun(call.attempt(), rule, transactions.get());
    invocation.getContextData().put(RUN, run);
    return run.runTransaction(invocation);
  }

  @Override
  public @Nullable Object inside(InvocationContext invocation) throws Exception {
    return invocation.getContextData().remove(RUN) instanceof TransactionalRun run
        ? run.runMethod(invocation)
        : invocation.proceed();
  }

  private static boolean isBodyOf(Call call, InvocationContext invocation) {
    return call.attempt().runningOn() == Thread.currentThread()
        && call.beanClass().isInstance(invocation.getTarget())
        && call.method().getName().equals(invocation.getMethod().getName());
  }

  private record BeanMethod(Class<?> beanClass, Method method) {}
}
