package io.github.cdiasync.extension;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.bootstrap.ContainerEvents;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessObserverMethod;
import org.jspecify.annotations.Nullable;

/**
 * Makes annotated methods asynchronous. The container finds it by itself; add it by hand only where
 * bean discovery is off, as with {@code SeContainerInitializer.addExtensions}.
 */
public class AsyncExtension implements Extension {
  private static final int FIRST = Integer.MIN_VALUE;
  private static final int LAST = Integer.MAX_VALUE;

  private @Nullable ContainerEvents events;

  /** Makes an extension for one container. */
  public AsyncExtension() {}

  private ContainerEvents events() {
    return requireNonNull(events, "bean discovery has not begun");
  }

  void begin(@Observes BeforeBeanDiscovery event, BeanManager beanManager) {
    events = new ContainerEvents(event, beanManager);
  }

  /** Last, to see the annotations that other extensions add. */
  void type(@Observes @Priority(LAST) ProcessAnnotatedType<?> event) {
    events().scan(event);
  }

  void attributes(@Observes ProcessBeanAttributes<?> event) {
    events().scan(event);
  }

  /** Last, so that no other extension replaces the target that links woven beans. */
  void target(@Observes @Priority(LAST) ProcessInjectionTarget<?> event) {
    events().scan(event);
  }

  /** A container may show extensions' own observers before discovery begins. */
  void observer(@Observes ProcessObserverMethod<?, ?> event) {
    if (events != null) {
      events.scan(event);
    }
  }

  void bean(@Observes ProcessBean<?> event) {
    events().scan(event);
  }

  void addBeans(@Observes @Priority(LAST) AfterBeanDiscovery event) {
    events().finishScan(event);
  }

  /** First, so that other extensions can make calls at this step. */
  void start(@Observes @Priority(FIRST) AfterDeploymentValidation event) {
    events().start(event);
  }

  /** For a container that stops without having started the application scope. */
  void stopAtTheLatest(@Observes BeforeShutdown event) {
    if (events != null) {
      events.stop();
    }
  }
}
