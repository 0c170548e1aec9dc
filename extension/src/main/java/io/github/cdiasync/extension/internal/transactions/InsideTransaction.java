package io.github.cdiasync.extension.internal.transactions;

import jakarta.annotation.Priority;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** Runs just inside {@code @Transactional}, for the {@link RollbackRules}. */
@Interceptor
@InOwnTransaction
@Priority(Interceptor.Priority.PLATFORM_BEFORE + 201)
public class InsideTransaction implements Serializable {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // A client proxy, which is serialisable.
  private final RollbackRules rules;

  @Inject
  public InsideTransaction(RollbackRules rules) {
    this.rules = rules;
  }

  @AroundInvoke
  public @Nullable Object apply(InvocationContext invocation) throws Exception {
    return rules.inside(invocation);
  }
}
