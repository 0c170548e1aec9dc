package io.github.cdiasync.internal.pool;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A first-in, first-out queue linked through its jobs. Not thread-safe. */
final class JobQueue {
  private @Nullable Job first;
  private @Nullable Job last;
  private int size;

  int size() {
    return size;
  }

  void add(Job job) {
    job.queued = true;
    job.ahead = last;
    if (last == null) {
      first = job;
    } else {
      last.behind = job;
    }
    last = job;
    size++;
  }

  @Nullable Job poll() {
    Job job = first;
    if (job != null) {
      remove(job);
    }
    return job;
  }

  void remove(Job job) {
    if (!job.queued) {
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
    job.queued = false;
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
