package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.EventContext;
import jakarta.enterprise.inject.spi.EventMetadata;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** CDI's rules for asynchronous observers hold whether or not the thread has a request. */
class AsynchronousObserversTest {
  @RegisterExtension final App app = new App();

  private final RuntimeException boom = new IllegalStateException("boom");

  @Singleton
  static class Observers {
    final List<Throwable> seen = new CopyOnWriteArrayList<>();
    volatile boolean hadMetadata;

    void first(@ObservesAsync AsyncFailure failure) {
      throw new IllegalArgumentException("first");
    }

    void second(@ObservesAsync AsyncFailure failure) {
      throw new UnsupportedOperationException("second");
    }

    void third(@ObservesAsync AsyncFailure failure, EventMetadata metadata) {
      hadMetadata = metadata != null;
      seen.add(failure.cause());
    }
  }

  public static class AddsAnObserver implements Extension {
    final List<EventContext<AsyncFailure>> seen = new CopyOnWriteArrayList<>();

    void add(@Observes AfterBeanDiscovery discovery) {
      discovery
          .<AsyncFailure>addObserverMethod()
          .observedType(AsyncFailure.class)
          .async(true)
          .notifyWith(seen::add);
    }
  }

  private void fail(boolean inRequest) {
    RequestContextController request = app.get(RequestContextController.class);
    if (inRequest) {
      request.activate();
    }
    try {
      app.get(Work.class)
          .run(
              () -> {
                throw boom;
              });
    } finally {
      if (inRequest) {
        request.deactivate();
      }
    }
    app.awaitIdle();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneThatFailsKeepsTheEventFromNoOther(boolean inRequest) {
    app.start(Threads.SameThread.class, Work.class, Observers.class);
    fail(inRequest);

    assertThat(app.get(Observers.class).seen).containsExactly(boom);
    assertThat(app.get(Observers.class).hadMetadata).isEqualTo(!inRequest);
    assertThat(app.logs.errors()).hasSize(2);
    assertThat(app.logs.errors().get(1).getThrown().getSuppressed())
        .extracting(Throwable::getMessage)
        .containsExactlyInAnyOrder("first", "second");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void oneThatAnExtensionAddedIsTold(boolean inRequest) {
    AddsAnObserver extension = new AddsAnObserver();
    app.customise(weld -> weld.addExtension(extension)).start(Threads.SameThread.class, Work.class);
    fail(inRequest);

    assertThat(extension.seen).hasSize(1);
    EventContext<AsyncFailure> event = extension.seen.get(0);
    assertThat(event.getEvent().cause()).isSameAs(boom);
    assertThat(event.getMetadata().getType()).isEqualTo(AsyncFailure.class);
    assertThat(event.getMetadata().getQualifiers()).contains(Any.Literal.INSTANCE);
  }
}
