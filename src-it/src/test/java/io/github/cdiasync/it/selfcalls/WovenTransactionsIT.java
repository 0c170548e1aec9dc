package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

@InContainer
@Needs(SERVER)
class WovenTransactionsIT {
  @Dependent
  static class Orders {
    @Resource TransactionSynchronizationRegistry registry;

    @Async
    @Transactional
    public CompletableFuture<Object> transaction() {
      return completedFuture(registry.getTransactionKey());
    }

    @Transactional
    public void checkThatTheWorkerHasItsOwn() {
      assertThat(transaction().join()).isNotNull().isNotEqualTo(registry.getTransactionKey());
    }

    @Async(afterCommit = true)
    public CompletableFuture<String> confirm() {
      return completedFuture("confirmed");
    }

    /** The array keeps the future from the transaction interceptor, which might wait for it. */
    @Transactional
    public CompletableFuture<?>[] place(boolean commit) {
      CompletableFuture<String> confirmation = confirm();
      assertThat(confirmation).isNotDone();
      if (!commit) {
        registry.setRollbackOnly();
      }
      return new CompletableFuture<?>[] {confirmation};
    }
  }

  @Inject Orders orders;

  @Test
  void transactionalOpensANewTransactionOnTheWorker() throws Exception {
    orders.checkThatTheWorkerHasItsOwn();
  }

  @Test
  void afterCommitRunsAfterACommit() throws Exception {
    assertThat(orders.place(true)[0].get()).isEqualTo("confirmed");
  }

  @Test
  void afterCommitNeverRunsAfterARollback() throws Exception {
    CompletableFuture<?> confirmation = orders.place(false)[0];

    assertThatThrownBy(confirmation::get)
        .cause()
        .isInstanceOfSatisfying(
            AsyncAbortedException.class,
            aborted ->
                assertThat(aborted.reason()).isEqualTo(AsyncAbortedException.Reason.ROLLED_BACK));
  }
}
