package io.github.cdiasync.it.managed;

import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.concurrent.spi.ThreadContextSnapshot;
import java.util.Map;
import java.util.concurrent.Callable;

/** A context of the application's own. */
public class Tenant implements ThreadContextProvider {
  static final String NOBODY = "nobody";
  private static final ThreadLocal<String> CURRENT = ThreadLocal.withInitial(() -> NOBODY);

  static String get() {
    return CURRENT.get();
  }

  static <T> T as(String name, Callable<T> work) throws Exception {
    CURRENT.set(name);
    try {
      return work.call();
    } finally {
      CURRENT.remove();
    }
  }

  @Override
  public ThreadContextSnapshot currentContext(Map<String, String> properties) {
    return snapshot(CURRENT.get());
  }

  @Override
  public ThreadContextSnapshot clearedContext(Map<String, String> properties) {
    return snapshot(NOBODY);
  }

  @Override
  public String getThreadContextType() {
    return "Tenant";
  }

  private static ThreadContextSnapshot snapshot(String name) {
    return () -> {
      String previous = CURRENT.get();
      CURRENT.set(name);
      return () -> CURRENT.set(previous);
    };
  }
}
