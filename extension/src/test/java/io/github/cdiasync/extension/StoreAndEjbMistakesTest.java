package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;
import jakarta.enterprise.context.ApplicationScoped;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Mistakes with durable methods and EJBs that show also with no store and no EJB container. */
class StoreAndEjbMistakesTest {
  @RegisterExtension final App app = new App();

  @ApplicationScoped
  static class DurableBesideUnkeyed {
    @Async
    @Async.Durable
    public void charge(@Async.Key long customer) {}

    @Async
    public void greet(long customer) {}
  }

  @Test
  void durableMethodNeedsAStore() {
    assertThat(app.failToStart(DurableBesideUnkeyed.class))
        .contains("found 1 error:", "CDIASYNC-118", ".charge(long)", "Add cdi-async-jdbc");
  }

  @ApplicationScoped
  static class DurableBesideKeyed {
    @Async
    @Async.Durable
    public void charge(@Async.Key long customer) {}

    @Async
    public void refund(@Async.Key long customer) {}
  }

  @Test
  void keyedMethodsOfABeanAreAllDurableOrNone() {
    assertThat(app.failToStart(DurableBesideKeyed.class))
        .contains("found 2 errors:")
        .containsSubsequence(".refund(long)", "it has a key and is not durable")
        .containsOnlyOnce("it has a key and is not durable");
  }

  @Stateless
  public static class RetriedByItsContainer {
    @Asynchronous
    @Async.Retry
    public void send() {}

    @Asynchronous
    public void plain() {}
  }

  @Test
  void retryOnAMethodThatAnEjbContainerRunsIsAnError() {
    assertThat(app.failToStart(RetriedByItsContainer.class))
        .contains("found 1 error:", "CDIASYNC-111", ".send()")
        .contains("Replace jakarta.ejb.Asynchronous with @Async");
  }
}
