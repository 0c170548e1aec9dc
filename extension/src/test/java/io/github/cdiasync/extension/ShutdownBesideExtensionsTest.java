package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ShutdownBesideExtensionsTest {
  @RegisterExtension final App app = new App();

  record Saved() {}

  public static class Auditor implements Extension {
    private final List<Saved> seen = new CopyOnWriteArrayList<>();

    void on(@Observes Saved event) {
      seen.add(event);
    }
  }

  private static boolean isDraining(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".runtime.Shutdown"));
  }

  @Test
  void aCallCanNotifyAnExtensionWhileShutdownWaitsForIt() {
    Auditor auditor = new Auditor();
    app.customise(weld -> weld.addExtension(auditor)).start(Work.class);
    Event<Object> events = app.container().event();
    Thread closer = Thread.currentThread();
    List<AsyncFailure> failures = app.failures();
    app.get(Work.class)
        .run(
            () -> {
              Waiting.until("the drain", () -> isDraining(closer));
              events.fire(new Saved());
            });

    app.close();

    assertThat(failures).isEmpty();
    assertThat(auditor.seen).hasSize(1);
  }
}
