package io.github.cdiasync.it.sessions.beans;

import io.github.cdiasync.Async;
import jakarta.ejb.AsyncResult;
import jakarta.enterprise.context.Dependent;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;

/** Only {@code ejb-jar.xml} makes it a singleton, and gives it a read lock. */
@Dependent
public class Described {
  public void write() {}

  @Async(value = "pool", afterCommit = true)
  public Future<Object> run(Callable<Object> body) throws Exception {
    return new AsyncResult<>(body.call());
  }
}
