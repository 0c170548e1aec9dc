package io.github.cdiasync.it.sessions.beans;

import jakarta.ejb.Local;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;

/** The only view of its bean. */
@Local
public interface Mailbox {
  Future<String> post(List<String> trace);

  Future<Object> run(Callable<Object> body) throws Exception;

  void collect();

  int collections();
}
