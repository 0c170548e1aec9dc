package io.github.cdiasync.it.jdbc;

import io.github.cdiasync.Async;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.io.IOException;

/** A durable method of a session bean. */
@Stateless
public class SessionJobs {
  @Inject Work work;

  @Async.Durable
  @Async.Retry(maxAttempts = 3, delay = "0s")
  public void run(@Async.Key String key, String text) throws IOException {
    work.perform(text);
  }
}
