package io.github.cdiasync.benchmarks.durable;

import java.util.function.Consumer;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;

/** The ways to get a job through the broker, each with {@link #CONSUMERS} consumers. */
public enum Contender {
  CDI_ASYNC,
  HAND_WRITTEN;

  /** cdi-async's default. */
  static final int CONSUMERS = 4;

  interface Running {
    /** Returns when the broker has stored the job. */
    void call(Job job) throws Exception;

    void stop() throws Exception;
  }

  Running start(ActiveMQConnectionFactory connections, Consumer<Job> body) throws Exception {
    return this == CDI_ASYNC
        ? new OnCdiAsync(connections, body)
        : new HandWritten(connections, body);
  }
}
