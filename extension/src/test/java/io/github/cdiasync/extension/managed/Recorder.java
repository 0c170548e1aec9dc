package io.github.cdiasync.extension.managed;

import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;

/** Writes down what a task's listener is told. */
class Recorder implements ManagedTaskListener {
  final List<Object> arguments = new CopyOnWriteArrayList<>();
  private final List<String> events = new CopyOnWriteArrayList<>();
  private final CountDownLatch done = new CountDownLatch(1);

  List<String> awaitDone() {
    Waiting.await(done);
    return events;
  }

  /** Lets a subclass act during an event. */
  void during(String event, Future<?> future) {}

  private void note(String event, Future<?> future, Object executor, Object task, Throwable why) {
    events.add(why == null ? event : event + " " + why.getClass().getSimpleName());
    arguments.addAll(List.of(future, executor, task));
    if (event.equals("done")) {
      done.countDown();
    }
    during(event, future);
  }

  @Override
  public void taskSubmitted(Future<?> future, ManagedExecutorService executor, Object task) {
    note("submitted", future, executor, task, null);
  }

  @Override
  public void taskStarting(Future<?> future, ManagedExecutorService executor, Object task) {
    note("starting", future, executor, task, null);
  }

  @Override
  public void taskAborted(
      Future<?> future, ManagedExecutorService executor, Object task, Throwable why) {
    note("aborted", future, executor, task, why);
  }

  @Override
  public void taskDone(
      Future<?> future, ManagedExecutorService executor, Object task, Throwable why) {
    note("done", future, executor, task, why);
  }
}
