package io.github.cdiasync.benchmarks;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A library under test, set up as its own documentation advises. */
public enum Contender {
  CDI_ASYNC,
  /** The least that an asynchronous method can cost on Weld. */
  FLOOR,
  SPRING,
  SMALLRYE;

  /** A started application. */
  record Running(Service service, Runnable stop) {}

  /** Starts on the given executor, or with no configuration if there is none. */
  Running start(@Nullable ExecutorService executor) {
    return switch (this) {
      case CDI_ASYNC -> OnCdiAsync.start(executor);
      case FLOOR -> OnFloor.start(requireNonNull(executor, "the floor has no default executor"));
      case SPRING -> OnSpring.start(executor);
      case SMALLRYE -> OnSmallRye.start(executor);
    };
  }

  /** Starts Weld with the given parts alone, and the executor as the bean named taskExecutor. */
  static Running onWeld(
      @Nullable ExecutorService executor, Consumer<SeContainerInitializer> parts) {
    SeContainerInitializer weld = SeContainerInitializer.newInstance().disableDiscovery();
    if (executor != null) {
      weld.addExtensions(new ExecutorBean(executor));
    }
    parts.accept(weld);
    SeContainer container = weld.initialize();
    return new Running(container.select(Service.class).get(), container::close);
  }

  /** Adds the executor. */
  public static class ExecutorBean implements Extension {
    private final ExecutorService executor;

    ExecutorBean(ExecutorService executor) {
      this.executor = executor;
    }

    void add(@Observes AfterBeanDiscovery event) {
      event.addBean().types(ExecutorService.class).name("taskExecutor").createWith(c -> executor);
    }
  }
}
