package io.github.cdiasync.internal.call;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.CapturedContext;
import io.github.cdiasync.internal.deadlock.Waitable;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.future.FutureOwner;
import io.github.cdiasync.internal.jvm.Fields;
import io.github.cdiasync.internal.jvm.OutOfMemory;
import io.github.cdiasync.internal.stats.Listeners;
import io.github.cdiasync.internal.stats.MethodCounters;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One call of a method, and its one outcome. The work itself is done by an {@link Attempt}, or by
 * several, one after another.
 *
 * <p>Success, failure, refusal, rollback, timeout, cancel and shutdown all compete in {@link
 * #claim}, with one compare-and-set. The winner, and nobody else, then calls {@link #deliver}. If
 * the winner's thread must not run users' code, it leaves the delivery to a callback thread.
 *
 * <p>The call is open until its outcome is delivered and the worker has left its last attempt.
 */
public final class Call extends Waitable implements AsyncCall, FutureOwner {
  // The parts of state: two flags, and above them the number of attempts that are not over.
  private static final byte UNDELIVERED = 1;
  private static final byte CUT_SHORT = 2;
  private static final byte ONE_ATTEMPT = 4;

  private static final VarHandle STATE = Fields.handle(MethodHandles.lookup(), "state", byte.class);
  private static final VarHandle ENDING =
      Fields.handle(MethodHandles.lookup(), "ending", Ending.class);
  private static final VarHandle ATTEMPT =
      Fields.handle(MethodHandles.lookup(), "attempt", Attempt.class);

  private static final Consumer<MethodCounters> COUNT_START = MethodCounters::started;
  private static final BiConsumer<Call, Ending> RECORD = Call::record;
  private static final Consumer<Call> QUEUE_DELIVERY = Call::queueDelivery;
  private static final BiConsumer<Call, Boolean> TELL = Call::tell;
  private static final Consumer<Call> RELEASE = Call::release;

  final MethodPlan plan;
  final Invocation invocation;
  final CapturedContext context;
  final @Nullable CallFuture<@Nullable Object> future;
  final boolean madeInFailureHandling;

  /** The body inside the application's decorators; null if there are none. */
  final @Nullable Runnable decorated;

  final Listeners.@Nullable Notices notices;
  private final @Nullable CallSite site;
  private final long submittedAt;
  private long startedAt;

  @SuppressWarnings("NullAway.Init") // Set through ATTEMPT.
  private volatile Attempt attempt;

  private volatile @Nullable Ending ending;
  private volatile byte state;

  /** Only saves work, so it is not volatile: stages may be told twice. */
  private boolean released;

  /** The thread that is making the call, until it has. Only that thread needs to see this. */
  private @Nullable Thread caller = Thread.currentThread();

  // The call's entry in OpenCalls.
  @Nullable Call older;
  @Nullable Call newer;
  long number;

  /** Captures what the call takes from its caller, who is in the given frame. */
  Call(MethodPlan plan, Invocation invocation, @Nullable Frame maker) {
    super(maker == null || plan.futures == null ? null : maker.origin());
    // Plain writes are enough, since no other thread has the call yet.
    ATTEMPT.set(this, new Attempt(this, 1));
    STATE.set(this, (byte) (UNDELIVERED + ONE_ATTEMPT));
    this.plan = plan;
    this.invocation = invocation;
    this.madeInFailureHandling =
        (maker != null && maker.handlingFailure) || invocation.followsFromFailureHandling();
    this.future = plan.futures == null ? null : new CallFuture<>(plan.futures, this);
    this.site = plan.services.recordsCallSites() ? new CallSite(plan.toString()) : null;
    this.notices = plan.services.listeners().forCall(this);
    this.decorated =
        plan.context.hasDecorators() ? plan.context.decorate(this, () -> Body.runFor(this)) : null;
    this.context = plan.context.capture(plan.usualContext);
    this.submittedAt = System.nanoTime();
  }

  void open() {
    plan.counters.submitted();
    plan.services.openCalls().add(this);
    if (notices != null) {
      notices.submitted();
    }
  }

  void callerLeft() {
    caller = null;
  }

  /** Whether this thread is still making the call. */
  boolean isOnCaller() {
    return caller == Thread.currentThread();
  }

  // Its attempts.

  /** The attempt that waits or runs now, or else the last one. */
  public Attempt attempt() {
    return attempt;
  }

  /** Comes just before the first attempt starts, so that whoever sees the start sees its time. */
  void noteStartTime() {
    startedAt = System.nanoTime();
  }

  void started() {
    OutOfMemory.retry(COUNT_START, plan.counters);
    if (notices != null) {
      notices.started();
    }
  }

  /** Whether the call has ended, or is about to, without any attempt having started. */
  public boolean neverStarted() {
    Attempt last = attempt;
    return last.isFirst() && last.isSkipped();
  }

  /** Begins another attempt if a stage wants one, and tells whether it did. */
  boolean retry(Attempt failed, Throwable failure) {
    Stage stage = isEnded() ? null : plan.stages.retrying(failed, failure);
    Attempt next = stage == null ? null : follow(failed, stage);
    if (stage == null || next == null) {
      return false;
    }
    stage.retry(next, failure);
    return true;
  }

  /** Begins another attempt after one that left the call without an outcome. */
  void repeat(Attempt last, Repetition stage) {
    Attempt next = follow(last, stage);
    if (next != null) {
      stage.repeat(next);
    }
  }

  /** Makes the next attempt, which goes on from the given stage. Null if the call has ended. */
  private @Nullable Attempt follow(Attempt last, Stage stage) {
    Attempt next = new Attempt(this, last.number() + 1);
    next.inherit(last);
    next.waitIn(stage);
    Chain later = new Chain(stage.next());
    if (!addAttempt()) {
      return null;
    }
    attempt = next;
    endWait();
    later.ended(last);
    later.released(last);
    if (isEnded()) { // The claim may have stopped the last attempt, and missed this one.
      next.skip();
      return null;
    }
    return next;
  }

  /** Keeps the call open for one more attempt, unless it has ended. */
  private boolean addAttempt() {
    byte before;
    do {
      before = state;
      if (isEnded()) {
        return false;
      }
    } while (!STATE.compareAndSet(this, before, (byte) (before + ONE_ATTEMPT)));
    return true;
  }

  /**
   * Tells the statistics and the listeners that the last attempt failed, and another will follow.
   */
  public void announceRetry(Throwable failure, Duration delay) {
    plan.counters.retried();
    if (notices != null) {
      notices.retrying(attempt.number() - 1, failure, delay);
    }
  }

  /** An attempt was skipped, or its worker has left it. */
  void attemptOver() {
    int before = takeFromState(ONE_ATTEMPT);
    if (before / ONE_ATTEMPT == 1 && (before & CUT_SHORT) != 0) {
      plan.counters.overrunning(-1);
    }
    closeIfOver(before - ONE_ATTEMPT);
  }

  // Merging. MergedCalls describes it.

  /** Merges the call if it waits. {@link #closeMerged} must follow. */
  public boolean merge() {
    return attempt.skip() && claimAsMerged();
  }

  /**
   * Merges an older call that waits for its first attempt, and takes that attempt over. {@link
   * #closeMerged} of the older call must follow.
   */
  public boolean takeOver(Call older) {
    Attempt own = attempt;
    Attempt moved = older.attempt;
    if (!moved.isFirst() || !addAttempt()) {
      return false;
    }
    startedAt = submittedAt; // A worker may just have noted its time in the older call.
    if (!moved.moveTo(this)) {
      attemptOver();
      return false;
    }
    own.skip();
    older.attempt = new Attempt(older, 1);
    older.attempt.skip();
    return true;
  }

  void adopt(Attempt frozen) {
    attempt = frozen;
  }

  /** Follows {@link #takeOver}, with no lock held. */
  public void tookOver() {
    plan.stages.adopted(attempt);
    if (isEnded()) { // The claim may have missed the attempt.
      attempt.skip();
      plan.stages.ended(attempt);
    }
  }

  boolean claimAsMerged() {
    return ENDING.compareAndSet(this, null, Ending.MERGED);
  }

  /** Lets go of all that a merged call holds. Only its future and its listeners still wait. */
  public void closeMerged() {
    plan.stages.ended(attempt);
    closeIfOver(takeFromState(UNDELIVERED) - UNDELIVERED);
  }

  public boolean isMerged() {
    return ending == Ending.MERGED;
  }

  /** The call whose outcome this one will have: itself, unless it is merged. */
  Call survivor() {
    List<Call> instead = isMerged() ? blockers() : List.of();
    return instead.isEmpty() ? this : instead.get(0);
  }

  /** Gives a merged call its outcome, on this thread. Tells whether it had none yet. */
  boolean endMerged(Ending how, @Nullable Object value) {
    if (value != null) { // For a thread that sees the outcome first, and completes the future.
      attempt.result = value;
    }
    if (!ENDING.compareAndSet(this, Ending.MERGED, how)) {
      return false;
    }
    long waiting = System.nanoTime() - submittedAt;
    if (future != null) { // MergedCalls counts the void calls, which it may not keep.
      plan.counters.mergedEnded(how.outcome(), 1);
      future.publish(value, how.failure());
    }
    if (notices != null) {
      // Not neverStarted(): a newer call may still be taking the first attempt over.
      notices.decided(how.timed(!attempt.isFirst(), true, waiting, 0));
      notices.ended();
    }
    return true;
  }

  // Its outcome.

  /** Ends the call and delivers its outcome on this thread. Tells whether it was still open. */
  public boolean end(Ending how) {
    boolean won = claim(how, false);
    if (won) {
      deliver(true);
    }
    return won;
  }

  /** Like {@link #end}, for a thread that must not run users' code. */
  public boolean endLater(Ending how, boolean interrupt) {
    boolean won = claim(how, interrupt);
    if (won) {
      OutOfMemory.retry(QUEUE_DELIVERY, this);
    }
    return won;
  }

  @Override
  public void cancel(boolean interrupt) {
    if (!tryToCancel(interrupt)) {
      completeFuture(); // The winner may be slow.
    }
  }

  /** Cancels the call, and tells whether it had no outcome yet. */
  public boolean tryToCancel(boolean interrupt) {
    if (claim(Ending.cancelled(this), interrupt)) {
      deliver(true);
      return true;
    }
    return isMerged() && endMerged(Ending.cancelled(this), null);
  }

  /** Decides the outcome if it is still open, and stops the attempt. Runs no user's code. */
  public boolean claim(Ending how, boolean interrupt) {
    if (!ENDING.compareAndSet(this, null, how)) {
      return false;
    }
    Attempt last = attempt;
    boolean started = !last.skip();
    if (started && interrupt) {
      last.stop();
    }
    if (started
        && (interrupt || how.outcome() == AsyncOutcome.CANCELLED)
        && (byte) STATE.getAndBitwiseOr(this, CUT_SHORT) >= ONE_ATTEMPT) {
      plan.counters.overrunning(1);
    }
    OutOfMemory.retry(RECORD, this, how);
    return true;
  }

  private void record(Ending how) {
    boolean started = !neverStarted();
    long now = System.nanoTime();
    long waiting = (started ? startedAt : now) - submittedAt;
    long running = started ? Math.max(0, now - startedAt) : 0;
    if (notices != null) {
      notices.decided(how.timed(started, false, waiting, running));
    }
    plan.stages.ended(attempt);
    plan.counters.ended(how.outcome(), started, waiting, running);
  }

  private void queueDelivery() {
    if (recipient() instanceof Failures observers) {
      observers.deliverLater(this);
    } else {
      plan.services.callbacks().execute(() -> deliver(true));
    }
  }

  /**
   * Gives the outcome to the call's recipient, and then to the listeners.
   *
   * @param toRecipient false if the failure has reached the application in another way
   */
  public void deliver(boolean toRecipient) {
    try {
      OutOfMemory.retry(TELL, this, toRecipient);
    } catch (LinkageError broken) { // A class that met a full heap in its initialiser stays broken.
      if (toRecipient && future != null) {
        future.publish(attempt.result, ending().failure());
      }
      throw broken;
    } finally {
      closeIfOver(takeFromState(UNDELIVERED) - UNDELIVERED);
    }
  }

  private void tell(boolean toRecipient) {
    Frames frames = plan.services.frames();
    Frame frame = frames.enterUnlessIn(this);
    try {
      plan.stages.delivering(this);
      if (toRecipient) {
        recipient().deliver(this);
      }
      if (notices != null) {
        notices.ended();
      }
    } finally {
      if (frame != null) {
        frames.exit(frame);
      }
    }
  }

  /**
   * Returns the state before. It does not use {@code getAndAdd}: once compiled, that gives a wrong
   * result for a negative byte on OpenJDK 17, and no call would close.
   */
  private int takeFromState(byte part) {
    byte before;
    do {
      before = state;
    } while (!STATE.compareAndSet(this, before, (byte) (before - part)));
    return before;
  }

  private void closeIfOver(int newState) {
    if ((newState & ~CUT_SHORT) == 0) {
      try {
        OutOfMemory.retry(RELEASE, this);
      } finally {
        plan.services.openCalls().remove(this);
        recipient().finished(this);
      }
    }
  }

  public Recipient recipient() {
    if (plan.futures != null) {
      return plan.futures;
    }
    Recipient own = invocation.recipient();
    return own == null ? plan.services.failures() : own;
  }

  @Override
  public void completeFuture() {
    if (plan.futures != null && isEnded() && !isMerged()) {
      plan.stages.delivering(this);
      plan.futures.complete(this);
    }
  }

  /** Releases the call's permits, unless its body is still running. */
  void releaseIfReturned() {
    Attempt last = attempt;
    if (last.bodyOver || last.isSkipped()) {
      release();
    }
  }

  /** Releases the permits of an ended call, whose body is not running. */
  void release() {
    if (!released) {
      Attempt last = attempt;
      boolean ran = last.bodyOver; // A skipped attempt may yet be handed a permit.
      plan.stages.released(last);
      released = ran;
    }
  }

  @Override
  public boolean isEnded() {
    return ending != null;
  }

  /** How the call ended. It must have ended. */
  public Ending ending() {
    return requireNonNull(ending);
  }

  /** The failure of an ended call, with its call site if those are recorded; null on success. */
  public @Nullable Throwable failure() {
    Ending how = ending();
    Throwable failure = how.failure();
    if (site != null && failure != null && how.needsAttention()) {
      site.addTo(failure, plan.services.stacks());
    }
    return failure;
  }

  // Waits for it.

  @Override
  public @Nullable Waitable beginWait(boolean timed) {
    Frame frame = plan.services.frames().current();
    Call waiter = frame instanceof Body ? frame.call() : null;
    Call target = survivor();
    if (timed && waiter != null) {
      waiter.nextWaitIsTimed();
    }
    target.beginWait(waiter, frame == null ? null : frame.origin());
    return waiter;
  }

  @Override
  public boolean isWaiting() {
    return attempt.isWaiting();
  }

  @Override
  public boolean waitsForCommit() {
    return attempt.waitsFor() == Stage.Wait.COMMIT;
  }

  @Override
  public boolean hasUnannouncedWaiters() {
    return future != null && future.getNumberOfDependents() > 0;
  }

  @Override
  public List<Call> blockers() {
    List<Call> blockers = plan.stages.blockers(attempt);
    // A merged call waits for its replacement, but releases its key and its permit without it.
    return !isMerged() && blockers.stream().anyMatch(Call::isMerged) ? List.of() : blockers;
  }

  @Override
  public void hurry() {
    plan.stages.hurry(attempt);
  }

  @Override
  protected void awaited() {
    plan.stages.awaited(attempt);
  }

  // What it is.

  public MethodPlan plan() {
    return plan;
  }

  public CallServices services() {
    return plan.services;
  }

  /** Calls are numbered in the order in which they were made. */
  public long number() {
    return number;
  }

  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - submittedAt);
  }

  public Invocation invocation() {
    return invocation;
  }

  /** The caller's future; null for a {@code void} method. */
  public @Nullable CallFuture<?> future() {
    return future;
  }

  public boolean returnsFuture() {
    return future != null;
  }

  @Override
  public Class<?> beanClass() {
    return plan.beanClass;
  }

  @Override
  public Method method() {
    return plan.method;
  }

  @Override
  public List<@Nullable Object> arguments() {
    return Collections.unmodifiableList(Arrays.asList(invocation.arguments()));
  }

  @Override
  public String executorName() {
    return plan.executorName;
  }

  @Override
  public String toString() {
    return plan.toString();
  }
}
