package io.github.cdiasync.benchmarks.database;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.internal.spi.Setup;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import javax.sql.DataSource;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** A durable method with the default settings. The caller and the workers are separate nodes. */
final class OnCdiAsync implements Contender {
  @ApplicationScoped
  static class Jobs {
    @Inject IntConsumer body;

    @Async.Durable(name = "plain")
    public void plain(int number) {
      body.accept(number);
    }

    @Async.Durable(name = "keyed")
    public void keyed(@Async.Key int key, int number) {
      body.accept(number);
    }
  }

  private final List<WeldContainer> nodes = new ArrayList<>();
  private final Database database;
  private final IntConsumer body;
  private final int keys;
  private final Jobs caller;

  /** Takes the number of keys; 0 for none. */
  OnCdiAsync(Database database, IntConsumer body, int keys) {
    this.database = database;
    this.body = body;
    this.keys = keys;
    this.caller = startNode(0);
  }

  Jobs startNode(int consumers) {
    WeldContainer node =
        new Weld()
            .disableDiscovery()
            .skipShutdownHook()
            .addExtension(new AsyncExtension())
            .addExtension(new Wiring(this, consumers))
            .beanClasses(Jobs.class)
            .initialize();
    nodes.add(node);
    return node.select(Jobs.class).get();
  }

  @Override
  public void call(int number) {
    if (keys == 0) {
      caller.plain(number);
    } else {
      caller.keyed(number % keys, number);
    }
  }

  @Override
  public void startWorkers() {
    startNode(THREADS);
  }

  @Override
  public void close() {
    nodes.forEach(WeldContainer::close);
  }

  static class Wiring implements Extension {
    private final OnCdiAsync contender;
    private final int consumers;

    Wiring(OnCdiAsync contender, int consumers) {
      this.contender = contender;
      this.consumers = consumers;
    }

    void settings(@Observes Setup setup) {
      setup.settings().put("cdi-async.jdbc.consumers", Integer.toString(consumers));
      setup.settings().put("cdi-async.suppress", "227"); // No contender has a transaction manager.
    }

    void beans(@Observes AfterBeanDiscovery discovery) {
      discovery.addBean().types(DataSource.class).createWith(creation -> contender.database.pool);
      discovery.addBean().types(IntConsumer.class).createWith(creation -> contender.body);
    }
  }
}
