package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.internal.text.Names;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A call as a {@link CallSource} has found it. The source fills in what it knows, and nothing
 * changes after that.
 */
public final class FoundCall implements CallInfo {
  private final String id;
  private final String method;
  private final State state;
  private final Instant madeAt;
  private final int attempt;

  /** Where its source goes on after this call. */
  public String position = "";

  public @Nullable String key;
  public @Nullable String waitsFor;
  public @Nullable Instant dueAt;
  public @Nullable Progress progress;
  public @Nullable String node;
  public @Nullable String thread;
  public @Nullable String stackTrace;
  public List<Failure> failures = List.of();

  /** Whether it has been told to stop, and still runs. */
  public boolean stopping;

  /** Only filled in for a call that is found by its id. It may run users' {@code toString()}. */
  public Supplier<List<String>> arguments = List::of;

  public FoundCall(String id, String method, State state, Instant madeAt, int attempt) {
    this.id = id;
    this.method = method;
    this.state = state;
    this.madeAt = madeAt;
    this.attempt = attempt;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public Instant madeAt() {
    return madeAt;
  }

  @Override
  public int attempt() {
    return attempt;
  }

  @Override
  public List<Failure> failures() {
    return failures;
  }

  @Override
  public Optional<String> key() {
    return Optional.ofNullable(key);
  }

  @Override
  public Optional<String> waitsFor() {
    return Optional.ofNullable(waitsFor);
  }

  @Override
  public Optional<Instant> dueAt() {
    return Optional.ofNullable(dueAt);
  }

  @Override
  public Optional<Progress> progress() {
    return Optional.ofNullable(progress);
  }

  @Override
  public Optional<String> node() {
    return Optional.ofNullable(node);
  }

  @Override
  public Optional<String> thread() {
    return Optional.ofNullable(thread);
  }

  @Override
  public Optional<String> stackTrace() {
    return Optional.ofNullable(stackTrace);
  }

  @Override
  public String toString() {
    return Names.quote(id)
        + " of "
        + Names.quote(method)
        + ": "
        + state
        + ", attempt "
        + attempt
        + (waitsFor == null ? "" : ", waits for " + waitsFor)
        + (progress == null ? "" : ", has done " + progress);
  }
}
