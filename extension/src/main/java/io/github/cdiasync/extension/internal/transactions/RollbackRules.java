package io.github.cdiasync.extension.internal.transactions;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.interceptor.InvocationContext;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes every server end a worker's transaction alike. They differ over returned futures, errors,
 * and exceptions that both {@code rollbackOn} and {@code dontRollbackOn} match. So their {@code
 * Transactional} interceptor is shown no outcome at all: one interceptor just inside it takes the
 * outcome away and decides on the rollback, and one just outside puts the outcome back.
 */
public interface RollbackRules {

  @Nullable Object outside(InvocationContext invocation) throws Exception;

  @Nullable Object inside(InvocationContext invocation) throws Exception;

  /** Whether the method's own {@code Transactional} begins a transaction on the worker. */
  static boolean applyTo(Declaration declared) {
    return declared.transactionType().startsWith("REQUIRE");
  }

  static RollbackRules of(
      Engine engine, Optional<Transactions> transactions, Stream<Declaration> methods) {
    return new WorkerTransactions(engine, transactions, methods.filter(RollbackRules::applyTo));
  }
}
