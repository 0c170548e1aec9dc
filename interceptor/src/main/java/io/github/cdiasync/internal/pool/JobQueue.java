package io.github.cdiasync.internal.pool;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A first-in, first-out queue linked through its jobs. Not thread-safe. */
public final class JobQueue {
  private @Nullable Job first;
  private @Nullable Job last;
  private int size;

  public int size() {
    return size;
  }

  /** The job must be in no other queue. */
  public void add(Job job) {
    job.queue = this;
    job.ahead = last;
    if (last == null) {
      first = job;
    } else {
      last.behind = job;
    }
    last = job;
    size++;
  }

  public boolean contains(Job job) {
    return job.queue == this;
  }

  public @Nullable Job first() {
    return first;
  }

  @Nullable Job poll() {
    Job job = first;
    if (job != null) {
      remove(job);
    }
    return job;
  }

  public void remove(Job job) {
    if (!contains(job)) {
      return;
    }
    if (job.ahead == null) {
      first = job.behind;
    } else {
      job.ahead.behind = job.behind;
    }
    if (job.behind == null) {
      last = job.ahead;
    } else {
      job.behind.ahead = job.ahead;
    }
    job.ahead = null;
    job.behind = null;
    job.queue = null;
    size--;
  }

  @Nullable Job newest(Predicate<Job> wanted) {
    Job job = last;
    while (job != null && !wanted.test(job)) {
      job = job.ahead;
    }
    return job;
  }

  List<Job> toList() {
    List<Job> jobs = new ArrayList<>(size);
    for (Job job = first; job != null; job = job.behind) {
      jobs.add(job);
    }
    return jobs;
  }
}
