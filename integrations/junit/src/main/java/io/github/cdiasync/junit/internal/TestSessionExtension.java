package io.github.cdiasync.junit.internal;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Singleton;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Connects a {@link TestSession} to the container. */
public class TestSessionExtension implements Extension {
  private volatile @Nullable TestSession session;

  /** Names the session for the next container to start. */
  void use(TestSession next) {
    session = next;
  }

  private TestSession session() {
    return Objects.requireNonNull(session, "no @AsyncTest is under way");
  }

  void setUp(@Observes Setup setup) {
    session().changeSetup(setup);
  }

  void addBeans(@Observes AfterBeanDiscovery discovery) {
    TestSession current = session();
    discovery
        .addBean()
        .beanClass(TestControl.class)
        .types(AsyncTestControl.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> new TestControl(current));
    discovery
        .addBean()
        .beanClass(Tracker.class)
        .types(Tracker.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> current.tracker);
  }

  /** First, since an observer that throws keeps the event from those after it. */
  void failed(@Observes @Priority(Integer.MIN_VALUE) AsyncFailure failure) {
    session().tracker.failed(failure);
  }

  void running(
      @Observes @Priority(Integer.MIN_VALUE) @Initialized(ApplicationScoped.class) Object event) {
    session().running();
  }

  void stopping(@Observes @Priority(Integer.MIN_VALUE) Shutdown event) {
    session().stopping();
  }

  void stopped(@Observes @Priority(Integer.MAX_VALUE) BeforeShutdown event) {
    session().stopped();
    session = null;
  }
}
