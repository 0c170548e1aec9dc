package io.github.cdiasync.it.control;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import jakarta.enterprise.context.ApplicationScoped;

/** A thread-local value that a decorator carries to the worker. */
@ApplicationScoped
class Label implements AsyncTaskDecorator {
  @SuppressWarnings("ThreadLocalUsage") // The bean is its application's only one.
  private final ThreadLocal<String> current = new ThreadLocal<>();

  String get() {
    return current.get();
  }

  void set(String value) {
    current.set(value);
  }

  @Override
  public Runnable decorate(AsyncCall call, Runnable task) {
    String callers = get();
    return () -> {
      String workers = get();
      set(callers);
      try {
        task.run();
      } finally {
        set(workers);
      }
    };
  }
}
