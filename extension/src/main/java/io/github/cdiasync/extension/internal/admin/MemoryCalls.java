package io.github.cdiasync.extension.internal.admin;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.internal.call.Attempt;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.Stage.Wait;
import io.github.cdiasync.internal.runtime.Engine;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The open calls of this node, oldest first. Nothing is kept for this view, so it costs a call
 * nothing.
 */
record MemoryCalls(Engine engine, CallIds ids, Selection selection) implements CallSource {
  @Override
  public String name() {
    return "memory";
  }

  private List<Call> selected() {
    String id = selection.query().id();
    List<Call> calls = id == null ? engine.calls() : engine.calls(ids.has(id));
    calls.removeIf(call -> !isSelected(call));
    return calls;
  }

  /** A call that has ended is shown for as long as a body that was told to stop goes on. */
  private boolean isSelected(Call call) {
    return (!call.isEnded() || call.attempt().runningOn() != null)
        && !call.invocation().isListedByItsStore()
        && selection.includes(stateOf(call.attempt()))
        && selection.includes(call.plan().name(), call.invocation().key())
        && (selection.query().until() == null || selection.includes(madeAt(call)));
  }

  private static Instant madeAt(Call call) {
    return Instant.now().minus(call.age());
  }

  private static State stateOf(Attempt attempt) {
    if (!attempt.isWaiting()) {
      return State.RUNNING;
    }
    return switch (attempt.waitsFor()) {
      case TIME -> State.SCHEDULED;
      case RETRY -> State.RETRYING;
      default -> State.WAITING;
    };
  }

  @Override
  public List<FoundCall> find(@Nullable String after, int size) {
    long last = after == null ? 0 : CallSource.number(after);
    return selected().stream()
        .filter(call -> call.number() > last)
        .limit(size)
        .map(this::describe)
        .toList();
  }

  FoundCall describe(Call call) {
    Attempt attempt = call.attempt();
    Invocation invocation = call.invocation();
    FoundCall found =
        new FoundCall(
            ids.of(call),
            call.plan().name(),
            stateOf(attempt),
            madeAt(call),
            invocation.earlierAttempts() + attempt.number());
    Thread worker = attempt.runningOn();
    found.position = Long.toString(call.number());
    found.key = invocation.key() == null ? null : String.valueOf(invocation.key());
    found.waitsFor = attempt.isWaiting() ? attempt.waitsFor().toString() : null;
    found.dueAt = attempt.timeLeft().map(Instant.now()::plus).orElse(null);
    found.progress = attempt.progress();
    found.thread = worker == null ? null : worker.getName();
    found.stopping = attempt.isStopRequested();
    found.failures = List.copyOf(attempt.earlierFailures());
    if (selection.query().id() != null) {
      found.stackTrace = attempt.lastStackTrace().orElse(null);
      found.arguments = () -> call.arguments().stream().map(String::valueOf).toList();
    }
    return found;
  }

  @Override
  public long count(long enough) {
    return selected().size();
  }

  @Override
  public void addTo(Function<String, MethodLoad> loads) {
    for (Call call : selected()) {
      Attempt attempt = call.attempt();
      State state = stateOf(attempt);
      MethodLoad load = loads.apply(call.plan().name());
      load.add(state, 1, false);
      if (state == State.WAITING) {
        load.waited(attempt.timeSinceDue());
      }
    }
  }

  /**
   * No call may start because a cancelled one has made room. So those that are furthest from their
   * start go first, and among equals the newest. Age alone is not enough: after a retry, a delay or
   * a commit, an old call can wait for a new one.
   */
  @Override
  public long cancel() {
    List<Call> calls = selected();
    Collections.reverse(calls);
    Map<Integer, List<Call>> byStage =
        calls.stream().collect(groupingBy(MemoryCalls::stageOf, TreeMap::new, toList()));
    long cancelled = 0;
    for (List<Call> equals : byStage.values()) {
      for (Call call : equals) {
        if (isSelected(call) && call.tryToCancel(true)) {
          cancelled++;
        }
      }
    }
    return cancelled;
  }

  /** A paused call counts as a running one, since it cannot start and may still hold a permit. */
  @SuppressWarnings("EnumOrdinal") // The number never leaves this class.
  private static int stageOf(Call call) {
    Attempt attempt = call.attempt();
    Wait wait = attempt.waitsFor();
    return attempt.isWaiting() && wait != Wait.PAUSE ? wait.ordinal() : Integer.MAX_VALUE;
  }
}
