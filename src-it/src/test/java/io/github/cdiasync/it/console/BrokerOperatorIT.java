package io.github.cdiasync.it.console;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

/** Dead letters in a server's own broker. */
@OnServer
@Needs(BROKER)
class BrokerOperatorIT {
  @ApplicationScoped
  static class Fragile {
    private final List<String> done = new CopyOnWriteArrayList<>();
    private volatile boolean mended;

    @Inject AsyncAdmin admin;

    @Async.Durable(name = "fragile")
    @Async.Retry(maxAttempts = 1)
    public void run(String text) {
      if (!mended) {
        throw new IllegalStateException("broken");
      }
      done.add(text);
    }

    /** Its transaction rolls back, which must not undo the actions. */
    @Transactional
    public void deleteOneAndRetryTheRest() throws Exception {
      mended = true;
      CallQuery dead = CallQuery.of(Fragile.class, "run").withState(State.DEAD);
      assertThat(admin.delete(CallQuery.byId(admin.find(dead, 1, null).calls().get(0).id())))
          .isOne();
      assertThat(admin.retry(dead)).isEqualTo(2);
      throw new CancellationException();
    }

    public void awaitDeadLetters() throws Exception {
      Await.until(
          "three dead letters",
          () -> admin.count(CallQuery.of(Fragile.class, "run").withState(State.DEAD)) == 3);
    }

    public int done() {
      return done.size();
    }
  }

  @Test
  void deadLettersAreRetriedAndDeletedFromATransaction(Server server) throws Exception {
    App app =
        server.deploy(
            Archive.war("broker-operator")
                .libraries("cdi-async-durable", "cdi-async-jms")
                .classes(BrokerOperatorIT.class));

    app.run(
        Fragile.class,
        fragile -> {
          List.of("a", "b", "c").forEach(fragile::run);
          fragile.awaitDeadLetters();
          assertThatThrownBy(fragile::deleteOneAndRetryTheRest)
              .isInstanceOf(CancellationException.class);
          Await.until("two runs", () -> fragile.done() == 2);
        });
  }
}
