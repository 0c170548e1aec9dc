package io.github.cdiasync.it.sessions.narrowed;

import jakarta.ejb.Local;
import java.util.concurrent.Future;

@Local
public interface Counter {
  Future<Integer> next();
}
