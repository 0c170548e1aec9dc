package io.github.cdiasync.jdbc;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.transaction.Transactional;
import java.time.Duration;
import java.time.Instant;
import javax.sql.DataSource;

/** A durable method of each kind. Each writes its text, and then follows the script. */
@ApplicationScoped
public class Jobs {
  @Inject Script script;
  @Inject DataSource source;
  @Inject CurrentCall current;

  @Async.Durable(name = "plain")
  @Async.Retry(maxAttempts = 4, delay = "0s", abortOn = IllegalArgumentException.class)
  @Transactional
  public void plain(String text) throws Exception {
    run(text);
  }

  @Async.Durable(name = "defaults")
  public void defaults(String text) throws Exception {
    run(text);
  }

  @Async.Durable(name = "keyed")
  @Async.Retry(maxAttempts = 4, delay = "0s", abortOn = IllegalArgumentException.class)
  @Transactional
  public void keyed(@Async.Key String key, String text) throws Exception {
    run(text);
  }

  @Async("other")
  @Async.Durable(name = "at")
  public void at(@Async.Key String key, String text, @Async.At Instant when) throws Exception {
    run(text);
  }

  @Async(whenBusy = Async.WhenBusy.REPLACE)
  @Async.Durable(name = "latest")
  @Async.Retry(delay = "1h")
  public void latest(@Async.Key String key, String text, @Async.At Duration wait) throws Exception {
    run(text);
  }

  @Async(whenBusy = Async.WhenBusy.SKIP)
  @Async.Durable(name = "once")
  @Transactional
  public void once(String text, @Async.At Duration wait) throws Exception {
    run(text);
  }

  @Async(maxConcurrency = 1)
  @Async.Durable(name = "limited")
  public void limited(String text) throws Exception {
    run(text);
  }

  private void run(String text) throws Exception {
    script.write(source, text);
    script.ran.add(text);
    script.body.run(text, current.attempt());
  }

  void failed(@Observes AsyncFailure failure) {
    failure.markHandled();
    script.failures.add(failure);
  }
}
