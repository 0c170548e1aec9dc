package io.github.cdiasync.internal.call;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The stages of a method. It gives each notice to all of them, so that none can withhold one. */
final class Chain {
  private final Stage[] stages;
  final boolean holdsPermits;
  final @Nullable Pausable gate;

  /** The given stage and all that follow it. */
  Chain(@Nullable Stage first) {
    List<Stage> all = new ArrayList<>();
    boolean permits = false;
    Pausable found = null;
    for (Stage stage = first; stage != null; stage = stage.next()) {
      all.add(stage);
      permits |= stage.holdsPermits();
      found = stage instanceof Pausable pausable ? pausable : found;
    }
    this.stages = all.toArray(new Stage[0]);
    this.holdsPermits = permits;
    this.gate = found;
  }

  Stage first() {
    return stages[0];
  }

  /** The stage nearest to the executor that wants another attempt, if any does. */
  @Nullable Stage retrying(Attempt failed, Throwable failure) {
    for (int i = stages.length - 1; i >= 0; i--) {
      if (stages[i].retries(failed, failure)) {
        return stages[i];
      }
    }
    return null;
  }

  void ended(Attempt attempt) {
    for (Stage stage : stages) {
      stage.ended(attempt);
    }
  }

  /**
   * The last stage goes first, so that its permit is free for a call that an earlier one admits.
   */
  void released(Attempt attempt) {
    for (int i = stages.length - 1; holdsPermits && i >= 0; i--) {
      stages[i].released(attempt);
    }
  }

  void returned(Attempt attempt) {
    for (int i = 0; holdsPermits && i < stages.length; i++) {
      stages[i].returned(attempt);
    }
  }

  void delivering(Call call) {
    for (int i = 0; holdsPermits && i < stages.length; i++) {
      stages[i].delivering(call);
    }
  }

  void adopted(Attempt attempt) {
    for (Stage stage : stages) {
      stage.adopted(attempt);
    }
  }

  void starting(Attempt attempt) {
    for (Stage stage : stages) {
      stage.starting(attempt);
    }
  }

  int queued() {
    int sum = 0;
    for (Stage stage : stages) {
      sum += stage.queued();
    }
    return sum;
  }

  void awaited(Attempt attempt) {
    for (Stage stage : stages) {
      stage.awaited(attempt);
    }
  }

  void hurry(Attempt attempt) {
    for (Stage stage : stages) {
      stage.hurry(attempt);
    }
  }

  List<Call> blockers(Attempt attempt) {
    return Arrays.stream(stages).flatMap(stage -> stage.blockers(attempt).stream()).toList();
  }

  Optional<String> stackTraceOf(String error) {
    return Arrays.stream(stages).flatMap(stage -> stage.stackTraceOf(error).stream()).findFirst();
  }
}
