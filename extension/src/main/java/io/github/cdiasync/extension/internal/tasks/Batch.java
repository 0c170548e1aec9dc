package io.github.cdiasync.extension.internal.tasks;

import io.github.cdiasync.internal.time.Deadline;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The tasks of one {@code invokeAll} or {@code invokeAny}. None is left open on return. */
final class Batch<T> {
  private final List<Submission<T>> tasks = new ArrayList<>();
  private final @Nullable Deadline deadline;

  Batch(
      PoolExecutor executor,
      Collection<? extends Callable<T>> bodies,
      @Nullable Deadline deadline) {
    this.deadline = deadline;
    List.copyOf(bodies).forEach(body -> tasks.add(new Submission<>(executor, body, body)));
  }

  List<Future<T>> all() throws InterruptedException {
    try {
      queue();
      for (Submission<T> task : tasks) {
        try {
          await(task.future);
        } catch (ExecutionException | CancellationException inItsFuture) {
          // The caller reads it there.
        }
      }
    } catch (TimeoutException late) {
      // The open ones are cancelled, which is how the caller learns of it.
    } finally {
      cancel();
    }
    return new ArrayList<>(tasks.stream().map(task -> task.future).toList());
  }

  T any() throws InterruptedException, ExecutionException, TimeoutException {
    if (tasks.isEmpty()) {
      throw new IllegalArgumentException("invokeAny needs at least one task");
    }
    CompletableFuture<Submission.Outcome<T>> decisive = new CompletableFuture<>();
    AtomicInteger open = new AtomicInteger(tasks.size());
    for (Submission<T> task : tasks) {
      task.whenEnded(
          outcome -> {
            if (outcome.failure() == null || open.decrementAndGet() == 0) {
              decisive.complete(outcome);
            }
          });
    }
    try {
      queue();
      tasks.forEach(Submission::awaited);
      return await(decisive).report();
    } catch (CancellationException last) {
      throw new ExecutionException(last);
    } finally {
      cancel();
    }
  }

  /** A wait for room has no time limit, so a batch that has one is queued beyond the bound. */
  @SuppressWarnings("FutureReturnValueIgnored") // Each task keeps its own.
  private void queue() {
    for (Submission<T> task : tasks) {
      if (deadline == null || !deadline.passed()) {
        task.queue(deadline == null);
      }
    }
  }

  private <V> V await(Future<V> future)
      throws InterruptedException, ExecutionException, TimeoutException {
    return deadline == null ? future.get() : future.get(deadline.nanosLeft(), TimeUnit.NANOSECONDS);
  }

  /** From the last, so that no waiting task takes the thread of one that is interrupted. */
  private void cancel() {
    for (int i = tasks.size() - 1; i >= 0; i--) {
      tasks.get(i).future.cancel(true);
    }
  }
}
