package io.github.cdiasync.extension.internal.tasks;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.pool.Pool;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Deadline;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.NotSerializableException;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A pool of ours as applications see it when they inject it. {@code AbstractExecutorService} is no
 * base for it: its futures do not tell the pool of a cancel or a wait.
 */
public class PoolExecutor implements ExecutorService, Serializable {
  private static final long serialVersionUID = 1L;

  private final transient Workers workers;
  private final transient PoolContext context;
  private final transient Map<Throwable, ExecutionException> cutOff = new ConcurrentHashMap<>();
  private transient volatile @Nullable BeanHandle handle;

  public PoolExecutor(Workers workers, PoolContext context) {
    this.workers = workers;
    this.context = context;
  }

  public final Workers workers() {
    return workers;
  }

  public final Engine engine() {
    return workers.engine();
  }

  public final Pool pool() {
    return workers.pool();
  }

  public final PoolContext context() {
    return context;
  }

  /** Makes this the instance of the bean with that id, so that a session can be saved with it. */
  public final PoolExecutor asBean(BeanManager beanManager, String id) {
    handle = new BeanHandle(beanManager, id);
    return this;
  }

  /** A pool stays where it is, and only the way to its bean is written. */
  protected final Object writeReplace() throws ObjectStreamException {
    BeanHandle known = handle;
    if (known == null) {
      throw new NotSerializableException(this + " was not injected with @Inject");
    }
    return known;
  }

  /** What messages call the task. Never its {@code toString()}, which may show data. */
  protected String nameOf(Object task) {
    return "a task of " + task.getClass().getName();
  }

  protected Snapshot contextOf(Object task) {
    return context.forTask(Map.of());
  }

  protected TaskEvents eventsOf(Object task) {
    return TaskEvents.NONE;
  }

  /** What {@code get()} throws for a task that could not run, or was cut off. */
  protected ExecutionException abortion(Throwable cause) {
    return new ExecutionException(cause);
  }

  /** The same, but the tasks that shutdown cuts off share their exceptions, to save memory. */
  final ExecutionException sharedAbortion(AsyncAbortedException cause) {
    return cause.reason() == AsyncAbortedException.Reason.SHUTDOWN
        ? cutOff.computeIfAbsent(cause, this::abortion)
        : abortion(cause);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // An execution logs its failure.
  public final void execute(Runnable task) {
    new Execution(this, requireNonNull(task, "task")).queue();
  }

  @Override
  public final <T> Future<T> submit(Callable<T> task) {
    return new Submission<>(this, requireNonNull(task, "task"), task).queue();
  }

  @Override
  public final <T> Future<T> submit(Runnable task, T result) {
    return new Submission<>(this, task, Executors.callable(task, result)).queue();
  }

  @Override
  public final Future<?> submit(Runnable task) {
    return new Submission<>(this, task, Executors.callable(task)).queue();
  }

  @Override
  public final <T> List<Future<T>> invokeAll(Collection<? extends Callable<T>> tasks)
      throws InterruptedException {
    return new Batch<T>(this, tasks, null).all();
  }

  @Override
  public final <T> List<Future<T>> invokeAll(
      Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException {
    return new Batch<T>(this, tasks, after(timeout, unit)).all();
  }

  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks)
      throws InterruptedException, ExecutionException {
    try {
      return new Batch<T>(this, tasks, null).any();
    } catch (TimeoutException withoutDeadline) {
      throw new AssertionError(withoutDeadline);
    }
  }

  @Override
  public final <T> T invokeAny(Collection<? extends Callable<T>> tasks, long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    return new Batch<T>(this, tasks, after(timeout, unit)).any();
  }

  private static Deadline after(long timeout, TimeUnit unit) {
    return Deadline.after(Duration.ofNanos(Math.max(0, unit.toNanos(timeout))));
  }

  @Override
  public final void shutdown() {
    throw notTheApplications();
  }

  @Override
  public final List<Runnable> shutdownNow() {
    throw notTheApplications();
  }

  @Override
  public final boolean isShutdown() {
    throw notTheApplications();
  }

  @Override
  public final boolean isTerminated() {
    throw notTheApplications();
  }

  @Override
  public final boolean awaitTermination(long timeout, TimeUnit unit) {
    throw notTheApplications();
  }

  private IllegalStateException notTheApplications() {
    return new IllegalStateException(
        this + " starts and stops with the application. To wait for calls, use AsyncMonitor.");
  }

  @Override
  public String toString() {
    return "Executor " + Names.quote(pool().name());
  }
}
