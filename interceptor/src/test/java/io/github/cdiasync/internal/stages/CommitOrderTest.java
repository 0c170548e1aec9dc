package io.github.cdiasync.internal.stages;

import static io.github.cdiasync.internal.support.TestEngine.FOREVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.internal.pool.Capacity;
import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.internal.support.AsyncMethod;
import io.github.cdiasync.internal.support.TestEngine;
import io.github.cdiasync.internal.support.Transaction;
import io.github.cdiasync.internal.support.Waiting;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Two transactions commit at once, and the thread of the later one hears of its commit first. */
class CommitOrderTest implements Commits {
  @RegisterExtension final TestEngine app = new TestEngine();
  private final Transaction earlier = new Transaction();
  private final Transaction later = new Transaction();
  private final List<String> order = new CopyOnWriteArrayList<>();
  private AfterCommit held = new AfterCommit(this, FOREVER);
  private Transaction current = earlier;

  @Test
  void callsOfAKeyRunInTheOrderOfTheCommits() {
    AsyncMethod method = keyedMethod();
    beginBothCommits(method, method);

    Thread committing = endLaterUntilItWaits();
    earlier.end(State.COMMITTED);
    Waiting.untilEnded(committing);
    app.runAll();

    assertThat(order).containsExactly("earlier", "later");
  }

  @Test
  void failedCommitLetsTheLaterOneGoOn() {
    AsyncMethod method = keyedMethod();
    beginBothCommits(method, method);

    Thread committing = endLaterUntilItWaits();
    earlier.end(State.ROLLED_BACK);
    Waiting.untilEnded(committing);
    app.runAll();

    assertThat(order).containsExactly("later");
  }

  @Test
  void commitWithOtherKeysDoesNotWait() {
    beginBothCommits(keyedMethod(), keyedMethod());

    Waiting.untilEnded(endLater());

    assertThatTheLaterWentFirst();
  }

  @Test
  void commitThatTakesTooLongIsNotWaitedFor() {
    held = new AfterCommit(this, Duration.ZERO);
    AsyncMethod method = keyedMethod();
    beginBothCommits(method, method);

    Waiting.untilEnded(endLater());

    assertThatTheLaterWentFirst();
  }

  @Test
  void threadDoesNotWaitForItsOwnOuterCommit() {
    AsyncMethod method = keyedMethod();
    beginBothCommits(method, method);

    later.end(State.COMMITTED);

    assertThatTheLaterWentFirst();
  }

  private AsyncMethod keyedMethod() {
    Capacity capacity = new Capacity("test", 9, false);
    return app.futureMethod(held.before(new KeyQueues().before(app.executor, capacity)));
  }

  /** The transaction that commits later makes its call first. */
  private void beginBothCommits(AsyncMethod ofEarlier, AsyncMethod ofLater) {
    current = later;
    later.begin();
    ofLater.running(() -> order.add("later"));
    current = earlier;
    earlier.begin();
    ofEarlier.running(() -> order.add("earlier"));
    earlier.beginCommit();
    later.beginCommit();
  }

  private Thread endLater() {
    Thread thread = new Thread(() -> later.end(State.COMMITTED));
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  private Thread endLaterUntilItWaits() {
    Thread thread = endLater();
    Waiting.until(
        "the later commit waits or is over",
        () -> !thread.isAlive() || thread.getState() == Thread.State.TIMED_WAITING);
    return thread;
  }

  private void assertThatTheLaterWentFirst() {
    earlier.end(State.COMMITTED);
    app.runAll();
    assertThat(order).containsExactly("later", "earlier");
  }

  @Override
  public State state() {
    return current.state();
  }

  @Override
  public Object key() {
    return current.key();
  }

  @Override
  public void beforeCommit(Runnable action) {
    current.beforeCommit(action);
  }

  @Override
  public void afterCompletion(Consumer<State> action) {
    current.afterCompletion(action);
  }
}
