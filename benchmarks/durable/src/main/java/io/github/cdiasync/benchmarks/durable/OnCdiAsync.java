package io.github.cdiasync.benchmarks.durable;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.jms.ConnectionFactory;
import java.util.function.Consumer;
import org.jboss.weld.environment.se.ContainerLifecycleObserver;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** A durable method, with every setting at its default. */
final class OnCdiAsync implements Contender.Running {
  record Body(Consumer<Job> action) {}

  @ApplicationScoped
  static class Jobs {
    @Inject Body body;

    @Async
    @Durable(name = "job")
    void run(Job job) {
      body.action().accept(job);
    }
  }

  private final WeldContainer container;
  private final Jobs jobs;

  OnCdiAsync(ConnectionFactory connections, Consumer<Job> body) {
    container =
        new Weld()
            .disableDiscovery()
            .addExtension(new AsyncExtension())
            .addBeanClass(Jobs.class)
            .addContainerLifecycleObserver(
                ContainerLifecycleObserver.afterBeanDiscovery(
                    discovery -> {
                      add(discovery, ConnectionFactory.class, connections);
                      add(discovery, Body.class, new Body(body));
                    }))
            .initialize();
    jobs = container.select(Jobs.class).get();
  }

  private static <T> void add(AfterBeanDiscovery discovery, Class<T> type, T instance) {
    discovery.addBean().types(type).scope(Singleton.class).createWith(creation -> instance);
  }

  @Override
  public void call(Job job) {
    jobs.run(job);
  }

  @Override
  public void stop() {
    container.close();
  }
}
