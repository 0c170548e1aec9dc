package io.github.cdiasync.benchmarks.database;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.task.helper.OneTimeTask;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.IntConsumer;

/** db-scheduler, tuned as its manual says for high throughput: lock-and-fetch, far ahead. */
final class OnDbScheduler implements Contender {
  private final OneTimeTask<Integer> task;
  private final Scheduler scheduler;

  OnDbScheduler(Database database, IntConsumer body) throws SQLException {
    database.execute(
        """
        create table scheduled_tasks (
          task_name text not null, task_instance text not null, task_data bytea,
          execution_time timestamptz not null, picked boolean not null, picked_by text,
          last_success timestamptz, last_failure timestamptz, consecutive_failures int,
          last_heartbeat timestamptz, version bigint not null, primary key (task_name, task_instance));
        create index on scheduled_tasks (execution_time);
        create index on scheduled_tasks (last_heartbeat)
        """);
    task =
        Tasks.oneTime("job", Integer.class)
            .execute((instance, context) -> body.accept(instance.getData()));
    scheduler =
        Scheduler.create(database.pool, task)
            .threads(THREADS)
            .pollUsingLockAndFetch(1, 4)
            .pollingInterval(Duration.ofMillis(100))
            .build();
  }

  @Override
  public void call(int number) {
    scheduler.scheduleBatch(
        List.of(task.instance(UUID.randomUUID().toString(), number)), Instant.now());
  }

  @Override
  public void startWorkers() {
    scheduler.start();
  }

  @Override
  public void close() {
    scheduler.stop();
  }
}
