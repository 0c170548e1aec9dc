package io.github.cdiasync.it.control;

import io.github.cdiasync.AsyncFailure;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.slf4j.MDC;

/** Keeps each failure event, with the context in which it was observed. */
@ApplicationScoped
class Failures {
  record Seen(Throwable cause, List<Object> arguments, String mdc, String label) {}

  private final List<Seen> seen = new CopyOnWriteArrayList<>();
  @Inject Label label;

  void observe(@Observes AsyncFailure failure) {
    seen.add(new Seen(failure.cause(), failure.call().arguments(), MDC.get("id"), label.get()));
    failure.markHandled();
  }

  List<Seen> take() {
    List<Seen> taken = List.copyOf(seen);
    seen.clear();
    return taken;
  }
}
