package io.github.cdiasync.internal.engine;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.internal.context.Captured;
import io.github.cdiasync.internal.figures.Ledger;
import io.github.cdiasync.internal.figures.Listeners;
import io.github.cdiasync.internal.pool.Job;
import io.github.cdiasync.internal.time.OutOfMemory;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One call, and the only owner of its states. Two things advance independently.
 *
 * <p><b>The phase</b> says where the body is:
 *
 * <pre>
 * WAITING -> RUNNING -----------------------------------> RETURNED
 *    |          '-> INTERRUPTING -> INTERRUPTED ------------^
 *    '-> SKIPPED (ended before it started, and never will)
 * </pre>
 *
 * A worker is interrupted only in INTERRUPTING and cannot leave that phase by itself, so it always
 * knows of an interrupt, and clears it before it runs anything else. It also steps into RETURNED
 * while its transaction ends, and back to RUNNING afterwards.
 *
 * <p><b>The ending</b> is set once, in {@link #claim}. Success, failure, refusal, rollback,
 * timeout, cancel and shutdown all compete there. The winner, and nobody else, calls {@link
 * #deliver}: on the spot, or through the courier if its thread must not run users' code.
 *
 * <p>The call is in flight until both sides are done: the ending is delivered, and the worker has
 * left or was skipped.
 *
 * <p>The same object is the pool's job and the users' {@link AsyncCall}, which saves each call two
 * allocations.
 */
public final class Call extends Job implements AsyncCall {
  private static final byte WAITING = 0;
  private static final byte SKIPPED = 1;
  private static final byte RUNNING = 2;
  private static final byte INTERRUPTING = 3;
  private static final byte INTERRUPTED = 4;
  private static final byte RETURNED = 5;

  // The bits of sidesDone.
  private static final byte WORKER_DONE = 1;
  private static final byte DELIVERED = 2;
  private static final byte CUT_SHORT = 4;

  private static final VarHandle PHASE = Fields.handle(MethodHandles.lookup(), "phase", byte.class);
  private static final VarHandle ENDING =
      Fields.handle(MethodHandles.lookup(), "ending", Ending.class);
  private static final VarHandle SIDES_DONE =
      Fields.handle(MethodHandles.lookup(), "sidesDone", byte.class);
  private static final Consumer<Ledger> COUNT_START = Ledger::started;
  private static final BiConsumer<Body, Throwable> FAIL = Body::fail;
  private static final BiConsumer<Call, Throwable> REJECT = Call::endRefused;
  private static final Consumer<Call> QUEUE = Call::queueDelivery;
  private static final BiConsumer<Call, Ending> RECORD = Call::record;
  private static final BiConsumer<Call, Boolean> TELL = Call::tell;
  private static final BiConsumer<Stage, Call> VACATE = Stage::vacated;

  final MethodPlan plan;
  final Body body;
  final Captured context;
  final @Nullable CallFuture<@Nullable Object> future;
  final boolean madeInFailureHandling;
  private final Listeners.@Nullable Notices notices;
  private final @Nullable CallSite site;
  private final long submittedAt;
  private long startedAt;

  private volatile byte phase;
  private volatile @Nullable Ending ending;

  @SuppressWarnings("unused") // Through SIDES_DONE.
  private volatile byte sidesDone;

  /** Written before the phase leaves WAITING. */
  private @Nullable Thread worker;

  /** The thread that is making the call, until it has. It matters to that thread alone. */
  private @Nullable Thread caller = Thread.currentThread();

  /** Only ever compared, and a late read only delays that by a round. */
  private @Nullable Object keeper;

  /** A thread that must not run the body. It matters to that thread alone. */
  private @Nullable Thread barred;

  volatile boolean heldForCommit;

  // Owned by Waits.
  volatile @Nullable Origin origin;
  volatile @Nullable Call awaiting;
  volatile boolean needed;
  volatile boolean composed;

  // Owned by InFlight.
  @Nullable Call older;
  @Nullable Call newer;
  long number;

  Call(MethodPlan plan, Invocation invocation) {
    Engine engine = plan.engine;
    Frame caller = engine.frames.current();
    this.plan = plan;
    this.madeInFailureHandling =
        (caller != null && caller.handlingFailure) || invocation.followsFromFailureHandling();
    this.future = plan.returnsFuture ? new CallFuture<>(this) : null;
    if (caller != null && plan.returnsFuture) {
      this.origin = caller.origin();
    }
    this.site = engine.recordsCallSites ? new CallSite(plan.toString()) : null;
    this.notices = engine.listeners.forCall(this);
    this.body = new Body(this, invocation);
    body.decorated = plan.context.decorate(this, body);
    this.context = plan.context.capture(plan.usualContext);
    this.submittedAt = System.nanoTime();
  }

  void submit() {
    plan.ledger.submitted();
    plan.engine.admit(this);
    if (notices != null) {
      notices.submitted();
    }
  }

  /** Says that the caller is on its way out. */
  void made() {
    caller = null;
  }

  /** Whether this thread is still making the call. */
  boolean isOnCaller() {
    return caller == Thread.currentThread();
  }

  // The worker's side.

  /** Runs the call, unless it has ended or another thread has it. Never throws. */
  @Override
  public void run() {
    if (phase != WAITING) {
      return;
    }
    if (barred == Thread.currentThread()) {
      barred = null;
      return;
    }
    worker = Thread.currentThread();
    startedAt = System.nanoTime();
    if (!PHASE.compareAndSet(this, WAITING, RUNNING)) {
      return;
    }
    try {
      OutOfMemory.retry(COUNT_START, plan.ledger);
      runAsWorker();
    } catch (OutOfMemoryError outsideTheBody) {
      bodyReturned();
      OutOfMemory.retry(FAIL, body, outsideTheBody);
    } finally {
      worker = null;
      sideDone(WORKER_DONE);
    }
  }

  private void runAsWorker() {
    Frame frame = plan.engine.frames.enter(this, true);
    try {
      if (notices != null) {
        notices.started();
      }
      body.runInContext();
      if (plan.holdsPlaces && isEnded()) {
        plan.stages.vacated(this); // Another thread may still be busy with the delivery.
      }
    } finally {
      plan.engine.frames.exit(frame);
    }
  }

  /** Runs the call even on a thread that is committing, as a test that runs calls inline wants. */
  public void runOnAnyThread() {
    barred = null;
    run();
  }

  /** The thread that has the call now, also after the body; read without synchronisation. */
  @Nullable Thread worker() {
    return worker;
  }

  /** Ends the time in which the worker may be interrupted, and clears an interrupt of ours. */
  void bodyReturned() {
    while (phase != RETURNED && !PHASE.compareAndSet(this, RUNNING, RETURNED)) {
      if (phase == INTERRUPTED) {
        Thread.interrupted();
        phase = RETURNED;
      } else {
        LockSupport.parkNanos(1_000);
      }
    }
  }

  /** Lets the worker be interrupted again, at once if that was asked for in the meantime. */
  void bodyResumed() {
    if (PHASE.compareAndSet(this, RETURNED, RUNNING) && body.stopRequested) {
      interruptWorker();
    }
  }

  /** The thread that is in the body now, if any. */
  public @Nullable Thread runningOn() {
    int now = phase;
    return now >= RUNNING && now != RETURNED ? worker : null;
  }

  public boolean isWaiting() {
    return phase == WAITING;
  }

  public boolean neverStarted() {
    return phase == SKIPPED;
  }

  /** Notes who has the call now, for a stage that cannot ask its executor. */
  public void leftWith(Object holder) {
    keeper = holder;
  }

  /** Notes whether the call waits for a commit. */
  public void setHeldForCommit(boolean held) {
    heldForCommit = held;
  }

  public boolean isLeftWith(Object holder) {
    return keeper == holder;
  }

  public boolean returnsFuture() {
    return plan.returnsFuture;
  }

  public Engine engine() {
    return plan.engine;
  }

  public Body body() {
    return body;
  }

  // The ways in which a call ends.

  /** Ends the call on this thread, and tells whether it was still open. */
  boolean end(Ending how) {
    boolean won = claim(how, false);
    if (won) {
      deliver(true);
    }
    return won;
  }

  /** Like {@link #end}, for the end of a stage that the method returned. */
  boolean endWithStage(Ending how) {
    if (!plan.engine.frames.isDeep()) {
      return end(how);
    }
    boolean won = claim(how, false);
    if (won) {
      deliverByCourier();
    }
    return won;
  }

  /** Ends the call with a refusal that the caller is about to get as an exception. */
  boolean refuse(RejectedExecutionException refusal) {
    boolean won = skip() && claim(Ending.refusedAtCaller(refusal), false);
    if (won) {
      deliver(false);
    }
    return won;
  }

  public void cancel(boolean interrupt) {
    if (claim(Ending.cancelled(this), interrupt)) {
      deliver(true);
    } else {
      publish(); // The winner may be slow, and the future must be done when cancel returns.
    }
  }

  /** Ends a call that waited for a commit which did not come. */
  public void rolledBack() {
    Ending how = Ending.rolledBack(this);
    if (future != null && future.getNumberOfDependents() > 0) {
      endUnstarted(how); // Callbacks must not run inside what is left of the transaction.
    } else {
      end(how);
    }
  }

  /** Ends the call if it has not started, because whoever held it has let it go. */
  public void dropped(String why, @Nullable Throwable cause) {
    if (isWaiting()) {
      endUnstarted(Ending.dropped(this, why, cause));
    }
  }

  /** Passes the call to the next stage after its caller has moved on. Never blocks or throws. */
  public void handOver(Stage next) {
    try {
      if (!isEnded()) {
        next.accept(this, false);
      }
    } catch (RuntimeException | Error cause) {
      reject(cause);
    }
  }

  /**
   * Like {@link #handOver}, for a thread that must not run the body.
   *
   * @return false if the executor tried to run it here, so that it still needs a thread
   */
  public boolean handOverToAnotherThread(Stage next) {
    barred = Thread.currentThread();
    handOver(next);
    boolean taken = barred != null || !isWaiting();
    barred = null;
    return taken;
  }

  @Override
  protected void reject(Throwable cause) {
    OutOfMemory.retry(REJECT, this, cause);
  }

  private void endRefused(Throwable cause) {
    endUnstarted(Ending.refusedLater(this, cause));
  }

  /** Ends the call if it has not started. */
  public void startTimedOut(Duration limit) {
    endUnstarted(Ending.startTimedOut(this, limit));
  }

  /** Ends the call and interrupts its body. */
  public void timedOut(Duration limit) {
    skip(); // So that the failure can say whether the call had started.
    if (claim(Ending.timedOut(this, limit), true)) {
      deliverByCourier();
    }
  }

  private void endUnstarted(Ending how) {
    if (skip() && claim(how, false)) {
      deliverByCourier();
    }
  }

  private void deliverByCourier() {
    OutOfMemory.retry(QUEUE, this);
  }

  private void queueDelivery() {
    Engine engine = plan.engine;
    if (future != null || body.invocation.isAttempt()) {
      engine.sendByCourier(() -> deliver(true));
    } else if (!engine.failureQueue.offer(this)) {
      engine.sendByCourier(
          () -> {
            engine.failures.reportOverflow(this, requireNonNull(ending));
            deliver(false);
          });
    }
  }

  // The one door.

  /** Makes sure that the body never starts, and tells whether that was in time. */
  boolean skip() {
    if (phase == WAITING && PHASE.compareAndSet(this, WAITING, SKIPPED)) {
      sideDone(WORKER_DONE);
    }
    return phase == SKIPPED;
  }

  /** Decides the outcome, if it is still open. Runs no user's code. */
  boolean claim(Ending how, boolean interrupt) {
    if (!ENDING.compareAndSet(this, null, how)) {
      return false;
    }
    boolean started = !skip();
    if (started && interrupt) {
      body.stopRequested = true;
      interruptWorker();
    }
    boolean cutShort = interrupt || how.outcome() == AsyncOutcome.CANCELLED;
    if (started && cutShort && (mark(CUT_SHORT) & WORKER_DONE) == 0) {
      plan.ledger.overrunning(1);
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
      notices.decided(how.timed(started, waiting, running));
    }
    plan.stages.ended(this);
    plan.ledger.ended(how.outcome(), started, waiting, running);
  }

  private void interruptWorker() {
    if (PHASE.compareAndSet(this, RUNNING, INTERRUPTING)) {
      try {
        requireNonNull(worker).interrupt();
      } finally {
        phase = INTERRUPTED;
      }
    }
  }

  /**
   * Completes the future or reports the failure, and tells the listeners.
   *
   * @param announce false if the failure has reached the application in another way
   */
  void deliver(boolean announce) {
    try {
      OutOfMemory.retry(TELL, this, announce);
    } finally {
      sideDone(DELIVERED);
    }
  }

  private void tell(boolean announce) {
    Ending how = requireNonNull(ending);
    Frame frame = plan.engine.frames.enterUnlessIn(this);
    try {
      if (announce) {
        announce(how);
      }
      if (notices != null) {
        notices.ended();
      }
    } finally {
      if (frame != null) {
        plan.engine.frames.exit(frame);
      }
    }
  }

  private void announce(Ending how) {
    if (future != null) {
      publish();
      body.cancelReturnedFutureIfAsked();
    } else if (how.isNews()) {
      vacateIfReturned();
      plan.engine.failures.reportOutsideBody(this, how);
    }
  }

  /** Gives the future its outcome. Any thread may help with that, once the ending is set. */
  void publish() {
    Ending how = ending;
    if (future != null && how != null) {
      future.publish(how);
    }
  }

  /** Gives up the call's place under a limit, if its body is out of the way. */
  void vacateIfReturned() {
    if (runningOn() == null) {
      plan.stages.vacated(this);
    }
  }

  private byte mark(byte bit) {
    return (byte) SIDES_DONE.getAndBitwiseOr(this, bit);
  }

  private void sideDone(byte side) {
    byte before = mark(side);
    if (side == WORKER_DONE && (before & CUT_SHORT) != 0) {
      plan.ledger.overrunning(-1);
    }
    if ((before & (WORKER_DONE | DELIVERED)) != 0) {
      try {
        OutOfMemory.retry(VACATE, plan.stages, this);
      } finally {
        plan.engine.inFlight.remove(this);
        Ending how = requireNonNull(ending);
        body.invocation.finished(how.outcome(), how.failure());
      }
    }
  }

  /** How the call ended. It must have. */
  Ending ending() {
    return requireNonNull(ending);
  }

  /** Adds the caller's stack to a failure, if call sites are recorded. */
  void addCallSite(Throwable failure) {
    if (site != null) {
      site.addTo(failure);
    }
  }

  @Override
  public boolean isEnded() {
    return ending != null;
  }

  @Override
  public boolean isNested() {
    return origin != null;
  }

  @Override
  protected boolean isAwaitedBy(Predicate<Thread> threads) {
    return Origin.leadsTo(origin, threads)
        && (needed || (future != null && future.getNumberOfDependents() > 0));
  }

  @Override
  protected boolean isComposed() {
    return composed;
  }

  @Override
  protected boolean isFinishing() {
    return isEnded() && runningOn() == null;
  }

  /** Says that whoever waits for {@code other} waits for this call too. */
  public void isNeededFor(Call other) {
    Origin waiter = other.origin;
    if (waiter != null && isWaiting()) {
      origin = waiter;
      needed = true;
    }
  }

  // What users see.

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
    return Collections.unmodifiableList(Arrays.asList(body.invocation.arguments()));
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
