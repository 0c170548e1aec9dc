package io.github.cdiasync.it.monitoring;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.HELIDON;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.junit.jupiter.api.Test;

/** Two applications side by side. One has Micrometer; the other has the modules and no library. */
@OnServer
@SkipOn(
    value = {QUARKUS, HELIDON},
    because = "each application has a process of its own")
class FiguresIT {
  @ApplicationScoped
  public static class Printer {
    @Async
    public void print() {
      throw new IllegalStateException("no paper");
    }
  }

  @ApplicationScoped
  public static class Invoices {
    @Inject Printer printer;

    @Async
    public void send() {
      printer.print();
    }
  }

  @ApplicationScoped
  public static class Office {
    private final Queue<String> callers = new ConcurrentLinkedQueue<>();

    @Inject Printer printer;
    @Inject Invoices invoices;
    @Inject AsyncMonitor monitor;

    void failed(@Observes AsyncFailure failure) {
      callers.add(failure.cause().getSuppressed()[0].getStackTrace()[0].getClassName());
      failure.markHandled();
    }

    /** Returns the callers that the failures show. */
    public List<String> work() {
      printer.print();
      invoices.send();
      monitor.awaitIdle();
      return List.copyOf(callers);
    }

    /** Each application's name, with the number of its calls that failed. */
    public Map<String, Object> failuresOverJmx() throws JMException {
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      String pattern =
          "io.github.cdiasync:*,type=Method,name=" + Printer.class.getName() + ".print()";
      Map<String, Object> failures = new TreeMap<>();
      for (ObjectName name : server.queryNames(new ObjectName(pattern), null)) {
        failures.put(name.getKeyProperty("application"), server.getAttribute(name, "Failed"));
      }
      return failures;
    }
  }

  private static Archive war(String name) {
    return Archive.war(name)
        .classes(FiguresIT.class)
        .setting("call-sites", "true")
        .libraries("cdi-async-micrometer", "cdi-async-opentelemetry");
  }

  @Test
  void eachApplicationShowsItsOwnCalls(Server server) throws Exception {
    App shop = server.deploy(war("shop").classes(Meters.class).libraries("micrometer-*"));
    App billing = server.deploy(war("billing"));

    for (App app : List.of(shop, billing)) {
      List<String> callers = app.call(Office.class, Office::work);
      assertThat(callers)
          .containsExactlyInAnyOrder(Office.class.getName(), Invoices.class.getName());
    }
    shop.run(Office.class, Office::work);

    double failed = shop.call(Meters.class, Meters::failedPrints);
    assertThat(failed).isEqualTo(4);
    assertThat(billing.log()).contains("Micrometer is missing");
    Map<String, Object> both = billing.call(Office.class, Office::failuresOverJmx);
    if (!Platform.current().has(SERVER)) {
      assertThat(both.values()).containsExactlyInAnyOrder(4L, 2L);
    } else {
      assertThat(both).isEqualTo(Map.of("shop", 4L, "billing", 2L));
    }

    shop.undeploy();
    Map<String, Object> left = billing.call(Office.class, Office::failuresOverJmx);
    assertThat(left.values()).containsExactly(2L);
  }
}
