package io.github.cdiasync.jms;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;

/** What a test shares with the beans of all its nodes. */
public final class Probe {
  /** A guard against a hang, not a measure of speed. */
  static final int GUARD_SECONDS = 40;

  final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();
  final BlockingQueue<AsyncFailure> failures = new LinkedBlockingQueue<>();
  final CountDownLatch gate = new CountDownLatch(1);

  void saw(Object what) {
    seen.add(what);
  }

  void pass() throws InterruptedException {
    assertThat(gate.await(GUARD_SECONDS, SECONDS)).as("the gate was opened").isTrue();
  }

  Object next() {
    return next(seen);
  }

  List<Object> next(int count) {
    List<Object> all = new ArrayList<>();
    while (all.size() < count) {
      all.add(next());
    }
    return all;
  }

  static <T> T next(BlockingQueue<T> queue) {
    try {
      T next = queue.poll(GUARD_SECONDS, SECONDS);
      assertThat(next).as("something that should have happened by now").isNotNull();
      return next;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
