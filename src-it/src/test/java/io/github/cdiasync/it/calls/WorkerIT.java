package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.GLASSFISH;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.calls.Anywhere.Kind;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.annotation.PreDestroy;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a body finds on its thread, on each kind of executor and from each kind of caller. */
@InContainer
class WorkerIT {
  @RequestScoped
  static class Visit {
    private final UUID id = UUID.randomUUID();
    private final CountDownLatch destroyed = new CountDownLatch(1);

    UUID id() {
      return id;
    }

    CountDownLatch destroyed() {
      return destroyed;
    }

    @PreDestroy
    void destroy() {
      destroyed.countDown();
    }
  }

  @Inject Anywhere anywhere;
  @Inject Visit visit;
  @Inject BeanManager beans;

  @ParameterizedTest
  @EnumSource
  void eachCallHasARequestOfItsOwn(Kind executor) throws Exception {
    assertThat(
            List.of(
                visit.id(),
                result(executor.run(anywhere, visit::id)),
                result(executor.run(anywhere, visit::id))))
        .doesNotHaveDuplicates();
    assertThat(result(executor.run(anywhere, visit::destroyed)).getCount()).isZero();
  }

  /** Payara's Fault Tolerance leaves such a request behind. */
  @ParameterizedTest
  @EnumSource(names = {"SERVERS_OWN", "OUR_POOL"})
  void requestLeftOnTheOneWorkerIsNotShared(Kind executor) throws Exception {
    RequestContextController left =
        beans.createInstance().select(RequestContextController.class).get();
    CompletableFuture<String> onWorker = executor.run(anywhere, () -> "");
    result(onWorker);
    UUID leftBehind = result(onWorker.thenApplyAsync(none -> left.activate() ? visit.id() : null));
    try {
      assertThat(
              List.of(
                  leftBehind,
                  result(executor.run(anywhere, visit::id)),
                  result(executor.run(anywhere, visit::id))))
          .doesNotHaveDuplicates();
      assertThat(result(executor.run(anywhere, visit::destroyed)).getCount()).isZero();
      UUID afterwards = result(onWorker.thenApplyAsync(none -> visit.id()));
      assertThat(afterwards).isEqualTo(leftBehind);
    } finally {
      result(onWorker.thenRunAsync(left::deactivate));
    }
  }

  @ParameterizedTest
  @EnumSource
  @Needs(EJB)
  void sessionBeanSharesTheRequestOfTheCall(Kind executor) throws Exception {
    Clerk clerk = beans.createInstance().select(Clerk.class).get();

    List<UUID> visits =
        result(executor.run(anywhere, () -> List.of(visit.id(), clerk.visit(), visit.id())));

    assertThat(visits).containsOnly(visits.get(0)).doesNotContain(visit.id());
  }

  @ParameterizedTest
  @EnumSource
  @Needs(SERVER)
  void bodySeesTheCallersNames(Kind executor) throws Exception {
    assertThat(
            result(
                executor.run(anywhere, () -> Jndi.lookUp("java:comp/env/greeting", String.class))))
        .isEqualTo("hello");
  }

  @ParameterizedTest
  @EnumSource
  void bodyHasTheApplicationsClassLoader(Kind executor) throws Exception {
    assertThat(result(executor.run(anywhere, WorkerIT::loader)))
        .isSameAs(WorkerIT.class.getClassLoader());
  }

  @ParameterizedTest
  @EnumSource
  @Needs(SERVER)
  @SkipOn(value = GLASSFISH, because = "its client proxies refuse a thread with another loader")
  void callFromAPlainThreadHasTheApplicationsClassLoader(Kind executor) throws Exception {
    var call = new FutureTask<>(() -> result(executor.run(anywhere, WorkerIT::loader)));
    var thread = new Thread(null, call, "plain", 0, false);
    thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    thread.start();

    assertThat(result(call)).isSameAs(WorkerIT.class.getClassLoader());
  }

  @ParameterizedTest
  @EnumSource
  @Needs(SERVER)
  @SkipOn(value = GLASSFISH, because = "its client proxies refuse a thread with another loader")
  void callFromTheCommonPoolHasTheApplicationsClassLoader(Kind executor) throws Exception {
    // Not the pool's own future, whose get() may run the task on this thread.
    var call = new FutureTask<>(() -> result(executor.run(anywhere, WorkerIT::loader)));
    ForkJoinPool.commonPool().execute(call);

    assertThat(result(call)).isSameAs(WorkerIT.class.getClassLoader());
  }

  private static ClassLoader loader() {
    return Thread.currentThread().getContextClassLoader();
  }
}
