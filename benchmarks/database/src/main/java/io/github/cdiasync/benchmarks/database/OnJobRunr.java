package io.github.cdiasync.benchmarks.database;

import java.util.function.IntConsumer;
import org.jobrunr.configuration.JobRunr;
import org.jobrunr.jobs.lambdas.JobRequest;
import org.jobrunr.jobs.lambdas.JobRequestHandler;
import org.jobrunr.scheduling.JobRequestScheduler;
import org.jobrunr.server.BackgroundJobServerConfiguration;
import org.jobrunr.server.JobActivator;
import org.jobrunr.storage.sql.common.SqlStorageProviderFactory;

/** JobRunr's free edition. Its usage reporting is part of its dashboard, which is never started. */
public final class OnJobRunr implements Contender {
  /** A request needs no analysis of a lambda, and so is its quickest kind of job. */
  public record Job(int number) implements JobRequest {
    @Override
    public Class<Handler> getJobRequestHandler() {
      return Handler.class;
    }
  }

  /** Runs the jobs. */
  public record Handler(IntConsumer body) implements JobRequestHandler<Job> {
    @Override
    public void run(Job job) {
      body.accept(job.number);
    }
  }

  private final JobRequestScheduler scheduler;

  OnJobRunr(Database database, IntConsumer body) {
    scheduler =
        JobRunr.configure()
            .useJobActivator(
                new JobActivator() {
                  @Override
                  public <T> T activateJob(Class<T> type) {
                    return type.cast(new Handler(body));
                  }
                })
            .useStorageProvider(SqlStorageProviderFactory.using(database.pool))
            .useBackgroundJobServer(
                BackgroundJobServerConfiguration.usingStandardBackgroundJobServerConfiguration()
                    .andWorkerCount(THREADS)
                    .andPollIntervalInSeconds(5),
                false)
            .initialize()
            .getJobRequestScheduler();
  }

  @Override
  public void call(int number) {
    scheduler.enqueue(new Job(number));
  }

  @Override
  public void startWorkers() {
    JobRunr.getBackgroundJobServer().start();
  }

  @Override
  public void close() {
    JobRunr.destroy();
  }
}
