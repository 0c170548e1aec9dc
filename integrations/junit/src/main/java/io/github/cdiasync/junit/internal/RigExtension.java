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

/** Connects a {@link Rig} to the container. */
public class RigExtension implements Extension {
  private volatile @Nullable Rig rig;

  /** Names the rig for the next container to start. */
  void use(Rig next) {
    rig = next;
  }

  private Rig rig() {
    return Objects.requireNonNull(rig, "no @AsyncTest is under way");
  }

  void setUp(@Observes Setup setup) {
    rig().changeSetup(setup);
  }

  void addBeans(@Observes AfterBeanDiscovery discovery) {
    Rig current = rig();
    discovery
        .addBean()
        .beanClass(Steering.class)
        .types(AsyncTestControl.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> new Steering(current));
    discovery
        .addBean()
        .beanClass(Tracker.class)
        .types(Tracker.class, Object.class)
        .scope(Singleton.class)
        .createWith(creation -> current.tracker);
  }

  /** First, since an observer that throws keeps the event from those after it. */
  void failed(@Observes @Priority(Integer.MIN_VALUE) AsyncFailure failure) {
    rig().tracker.failed(failure);
  }

  void running(
      @Observes @Priority(Integer.MIN_VALUE) @Initialized(ApplicationScoped.class) Object event) {
    rig().running();
  }

  void stopping(@Observes @Priority(Integer.MIN_VALUE) Shutdown event) {
    rig().stopping();
  }

  void stopped(@Observes @Priority(Integer.MAX_VALUE) BeforeShutdown event) {
    rig().stopped();
    rig = null;
  }
}
