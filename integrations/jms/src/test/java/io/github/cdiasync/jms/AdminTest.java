package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.stream.IntStream;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An operator's work on calls in the broker. */
class AdminTest {
  @RegisterExtension final Cluster cluster = new Cluster();

  private static final CallQuery DEAD = CallQuery.all().withState(State.DEAD);

  @ApplicationScoped
  static class Jobs {
    @Inject Probe probe;
    @Inject CurrentCall call;

    @Async
    @Durable(name = "fails", maxAttempts = 1)
    void fails(int number) {
      if (probe.gate.getCount() > 0) {
        throw new IllegalStateException("down");
      }
      probe.saw(number + "/" + call.attempt());
    }

    @Async
    @Durable(name = "holds")
    void holds() throws InterruptedException {
      probe.saw(call.id());
      probe.gate.await();
    }

    @Async
    @Durable(name = "other")
    void other() {
      probe.saw("other");
    }
  }

  private Jobs jobs;
  private AsyncAdmin admin;

  @BeforeEach
  void start() {
    WeldContainer node = cluster.set("jms.consumers", 1).start(Jobs.class);
    jobs = node.select(Jobs.class).get();
    admin = node.select(AsyncAdmin.class).get();
  }

  @Test
  void deadLettersArePagedRetriedAndDeleted() {
    cluster.send("not JSON");
    IntStream.range(0, 60).forEach(jobs::fails);
    cluster.assertHolds(cluster.deadLetters, 61);
    AsyncAdmin.Page first = admin.find(DEAD.withMethod("fails"), 59, null);
    assertThat(admin.find(DEAD.withMethod("fails"), 59, first.next().get()).calls()).hasSize(1);
    CallInfo oldest = first.calls().get(0);
    assertThat(admin.find(oldest.id()).get().failures().get(0).error())
        .contains("IllegalStateException: down");

    assertThat(admin.delete(CallQuery.byId(oldest.id()))).isOne();
    assertThat(admin.retry(CallQuery.of(Jobs.class, "fails")))
        .as("they fail again, and are not taken twice")
        .isEqualTo(59);
    cluster.assertHolds(cluster.queue, 0);
    cluster.assertHolds(cluster.deadLetters, 60);
    cluster.probe.gate.countDown();
    assertThat(admin.retry(CallQuery.of(Jobs.class, "fails"))).isEqualTo(59);

    assertThat(cluster.probe.next(59))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(1, 60).mapToObj(i -> i + "/1").toList());
    assertThat(admin.delete(DEAD.withMethod("(malformed)"))).isOne();
    cluster.assertHolds(cluster.deadLetters, 0);
  }

  @Test
  void callThatThisNodeRunsIsCancelledForGood() throws InterruptedException {
    jobs.holds();
    String id = (String) cluster.probe.next(1).get(0);

    assertThat(admin.cancel(CallQuery.byId(id))).isOne();

    cluster.assertHolds(cluster.queue, 0);
    cluster.assertHolds(cluster.deadLetters, 0);
    assertThat(cluster.probe.failures).isEmpty();
  }

  @Test
  void pausedMethodLeavesItsCallsInTheBrokerAndHoldsUpNoOther() {
    cluster.probe.gate.countDown();
    admin.pause("fails");
    jobs.fails(1);
    jobs.other();

    assertThat(cluster.probe.next(1)).containsExactly("other");
    assertThat(admin.paused()).containsExactly(Jobs.class.getName() + ".fails(int)");
    admin.resume("fails");
    assertThat(cluster.probe.next(1)).containsExactly("1/1");
  }
}
