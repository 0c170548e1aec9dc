package io.github.cdiasync.extension;

import static io.github.cdiasync.AsyncOutcome.CANCELLED;
import static io.github.cdiasync.AsyncOutcome.FAILED;
import static io.github.cdiasync.AsyncOutcome.REJECTED;
import static io.github.cdiasync.AsyncOutcome.SUCCEEDED;
import static io.github.cdiasync.AsyncOutcome.TIMED_OUT;
import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.call.Ending;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Singleton;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.rmi.server.RMIServerSocketFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import javax.management.Attribute;
import javax.management.AttributeNotFoundException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServer;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXConnectorServer;
import javax.management.remote.JMXConnectorServerFactory;
import javax.management.remote.JMXServiceURL;
import javax.management.remote.rmi.RMIConnectorServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What listeners, the statistics and JMX show. */
class StatisticsTest {
  private static final String SEND = Mailer.class.getName() + ".send(Runnable)";

  @RegisterExtension final App app = new App();
  @RegisterExtension final App neighbour = new App();

  private final MBeanServer mbeans = ManagementFactory.getPlatformMBeanServer();

  @ApplicationScoped
  static class Mailer {
    @Async(value = "mail", startTimeout = "1m")
    CompletableFuture<String> send(Runnable body) {
      body.run();
      return completedFuture("sent");
    }
  }

  @ApplicationScoped
  static class OddNames {
    @Async("a,b=\"c\"*")
    void send(String to, int copies) {}
  }

  @Singleton
  @Priority(2)
  static class Recorder implements AsyncCallListener {
    final Map<AsyncCall, List<String>> notices = new ConcurrentHashMap<>();
    final Queue<Ending> endings = new ConcurrentLinkedQueue<>();

    void note(AsyncCall call, String notice) {
      notices.computeIfAbsent(call, c -> new CopyOnWriteArrayList<>()).add(notice);
    }

    @Override
    public void submitted(AsyncCall call) {
      note(call, "submitted");
    }

    @Override
    public void started(AsyncCall call) {
      note(call, "started");
    }

    @Override
    public void ended(AsyncCall call, Ending ending) {
      note(call, ending.outcome().name());
      endings.add(ending);
    }
  }

  @Singleton
  @Priority(1)
  static class Broken implements AsyncCallListener {
    @Override
    public void submitted(AsyncCall call) {
      throw new IllegalStateException("submitted");
    }

    @Override
    public void started(AsyncCall call) {
      throw new NoClassDefFoundError("started");
    }

    @Override
    public void ended(AsyncCall call, Ending ending) {
      throw new AssertionError("ended");
    }
  }

  @Singleton
  static class Stillborn implements AsyncCallListener {
    @PostConstruct
    void fail() {
      throw new IllegalStateException("no registry");
    }
  }

  private Mailer startMailer(App which) {
    return which
        .set("executor.mail.max-threads", "1")
        .set("executor.mail.queue-size", "2")
        .start(Mailer.class, Work.class, Recorder.class)
        .get(Mailer.class);
  }

  private void oneOfEachOutcome(Mailer mailer) {
    failureOf(
        mailer.send(
            () -> {
              throw new IllegalStateException("boom");
            }));
    app.awaitIdle();
    Gate gate = app.gate();
    mailer.send(gate::pass);
    gate.awaitArrivals(1);
    Future<String> cancelled = mailer.send(() -> {});
    Future<String> late = mailer.send(() -> {});
    assertThatThrownBy(() -> mailer.send(() -> {})).isInstanceOf(RejectedExecutionException.class);

    AsyncStats.Figures busy = app.monitor().stats().executors().get("mail");
    assertThat(List.of(busy.submitted(), busy.waiting(), busy.running()))
        .containsExactly(5L, 2L, 1L);

    cancelled.cancel(false);
    app.timer.advance(Duration.ofMinutes(1));
    assertThat(failureOf(late)).isInstanceOf(TimeoutException.class);
    gate.open();
    app.awaitIdle();
  }

  @Test
  void listenersAndStatisticsAgree() {
    oneOfEachOutcome(startMailer(app));

    Recorder recorder = app.get(Recorder.class);
    assertThat(recorder.notices.values())
        .containsExactlyInAnyOrder(
            List.of("submitted", "started", "SUCCEEDED"),
            List.of("submitted", "started", "FAILED"),
            List.of("submitted", "REJECTED"),
            List.of("submitted", "TIMED_OUT"),
            List.of("submitted", "CANCELLED"));
    Duration waited = Duration.ZERO;
    Duration ran = Duration.ZERO;
    for (AsyncCallListener.Ending ending : recorder.endings) {
      assertThat(ending.failure().isEmpty()).isEqualTo(ending.outcome() == SUCCEEDED);
      assertThat(ending.runningTime().isZero()).isEqualTo(!ending.started());
      waited = waited.plus(ending.waitingTime());
      ran = ran.plus(ending.runningTime());
    }

    AsyncStats stats = app.monitor().stats();
    AsyncStats.Figures method =
        stats.methods().stream()
            .filter(m -> m.beanClass() == Mailer.class)
            .findFirst()
            .orElseThrow();
    for (AsyncStats.Figures figures :
        List.of(method, stats.executors().get("mail"), stats.total())) {
      assertThat(List.of(figures.submitted(), figures.waiting(), figures.running()))
          .containsExactly(5L, 0L, 0L);
      assertThat(Arrays.stream(AsyncOutcome.values()).filter(o -> figures.ended(o) == 1))
          .containsExactly(SUCCEEDED, FAILED, TIMED_OUT, CANCELLED, REJECTED);
      assertThat(figures.waitingTime()).isEqualTo(waited);
      assertThat(figures.runningTime()).isEqualTo(ran);
    }
    assertThat(stats.executors().get("default").submitted()).isZero();
  }

  @Test
  @SuppressWarnings("BanJNDI") // The test connects to its own server, on loopback.
  void aJmxConnectionShowsTheSameCounts() throws Exception {
    oneOfEachOutcome(startMailer(app));
    AsyncStats.Figures total = app.monitor().stats().total();

    System.setProperty("java.rmi.server.hostname", "127.0.0.1");
    RMIServerSocketFactory loopback =
        port -> new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
    JMXConnectorServer server =
        JMXConnectorServerFactory.newJMXConnectorServer(
            new JMXServiceURL("service:jmx:rmi://127.0.0.1"),
            Map.of(RMIConnectorServer.RMI_SERVER_SOCKET_FACTORY_ATTRIBUTE, loopback),
            mbeans);
    server.start();
    try (JMXConnector client = JMXConnectorFactory.connect(server.getAddress())) {
      MBeanServerConnection connection = client.getMBeanServerConnection();
      for (String key : List.of("Total", "Executor,name=mail", "Method,name=" + SEND)) {
        ObjectName name = name(applicationOf(SEND), key);
        String[] attributes =
            Arrays.stream(connection.getMBeanInfo(name).getAttributes())
                .map(MBeanAttributeInfo::getName)
                .toArray(String[]::new);
        assertThat(connection.getAttributes(name, attributes).asList())
            .containsExactly(
                new Attribute("Submitted", 5L),
                new Attribute("Waiting", 0L),
                new Attribute("Running", 0L),
                new Attribute("Overrunning", 0L),
                new Attribute("Retries", 0L),
                new Attribute("Merged", 0L),
                new Attribute("Skipped", 0L),
                new Attribute("Succeeded", 1L),
                new Attribute("Failed", 1L),
                new Attribute("TimedOut", 1L),
                new Attribute("Cancelled", 1L),
                new Attribute("Rejected", 1L),
                new Attribute("Dropped", 0L),
                new Attribute("RolledBack", 0L),
                new Attribute("Shutdown", 0L),
                new Attribute("WaitingTimeMillis", total.waitingTime().toMillis()),
                new Attribute("RunningTimeMillis", total.runningTime().toMillis()));
        assertThatThrownBy(() -> connection.getAttribute(name, "Nonsense"))
            .isInstanceOf(AttributeNotFoundException.class);
      }
    } finally {
      server.stop();
      System.clearProperty("java.rmi.server.hostname");
    }
  }

  private static ObjectName name(String application, String type) throws JMException {
    return new ObjectName("io.github.cdiasync:application=" + application + ",type=" + type);
  }

  private String applicationOf(String method) throws JMException {
    Set<ObjectName> names = mbeans.queryNames(name("*", "Method,name=" + method), null);
    assertThat(names).hasSize(1);
    return names.iterator().next().getKeyProperty("application");
  }

  private Set<ObjectName> ourNames() throws JMException {
    return mbeans.queryNames(new ObjectName("io.github.cdiasync:*"), null);
  }

  @Test
  void twoApplicationsAreKeptApartAndEachUnregistersItsOwn() throws Exception {
    Set<ObjectName> before = ourNames();
    resultOf(startMailer(app).send(() -> {}));
    String first = applicationOf(SEND);
    startMailer(neighbour);
    assertThat(mbeans.getAttribute(name(first, "Total"), "Submitted")).isEqualTo(1L);

    app.close();
    String second = applicationOf(SEND);
    assertThat(second).isNotEqualTo(first).startsWith("main-");
    assertThat(mbeans.getAttribute(name(second, "Total"), "Submitted")).isEqualTo(0L);

    neighbour.close();
    assertThat(ourNames()).isEqualTo(before);
  }

  @Test
  void namesThatJmxWouldReadAsSyntaxAreQuoted() throws Exception {
    String executor = "a,b=\"c\"*";
    app.set("executor." + executor + ".max-threads", "1").start(OddNames.class);
    app.get(OddNames.class).send("ada", 1);

    String application =
        applicationOf(ObjectName.quote(OddNames.class.getName() + ".send(String, int)"));
    ObjectName name = name(application, "Executor,name=" + ObjectName.quote(executor));
    assertThat(mbeans.getAttribute(name, "Submitted")).isEqualTo(1L);
  }

  @Test
  void jmxCanBeTurnedOff() throws Exception {
    Set<ObjectName> before = ourNames();
    startMailer(app.set("jmx", "false"));

    assertThat(ourNames()).isEqualTo(before);
  }

  @Test
  void aRefusedDeploymentRegistersNothing() throws Exception {
    Set<ObjectName> before = ourNames();
    app.failToStart(Mailer.class);

    assertThat(ourNames()).isEqualTo(before);
  }

  @Test
  void brokenListenersHarmNeitherCallsNorOtherListeners() {
    app.start(Work.class, Broken.class, Stillborn.class, Recorder.class);

    assertThat(resultOf(app.get(Work.class).supply(() -> 1))).isEqualTo(1);
    assertThat(resultOf(app.get(Work.class).supply(() -> 2))).isEqualTo(2);
    app.awaitIdle();

    assertThat(app.get(Recorder.class).notices.values())
        .hasSize(2)
        .containsOnly(List.of("submitted", "started", "SUCCEEDED"));
    assertThat(app.logs.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("Stillborn", "cannot be created"),
            warning -> assertThat(warning).contains("Broken", "failed on"));
  }

  @Test
  void aCallRunsUntilTheStageThatItReturnedEnds() {
    app.start(Work.class);
    CompletableFuture<String> stage = new CompletableFuture<>();
    app.get(Work.class).stage(() -> stage);
    Waiting.until("the stage is followed", () -> stage.getNumberOfDependents() > 0);
    assertThat(app.monitor().stats().total().running()).isEqualTo(1);

    stage.complete("done");
    app.awaitIdle();
    assertThat(app.monitor().stats().total().running()).isZero();
  }

  @Test
  void noticesKeepTheirOrderWhenCancelsRaceWithWorkers() {
    app.set("executor.default.max-threads", "2").start(Work.class, Recorder.class);
    Work work = app.get(Work.class);
    Random random = new Random(7);
    for (int i = 0; i < 5_000; i++) {
      Future<Integer> call = work.supply(() -> 1);
      for (int spin = random.nextInt(200); spin > 0; spin--) {
        Thread.onSpinWait();
      }
      call.cancel(random.nextBoolean());
    }
    app.awaitIdle();

    Collection<List<String>> notices = app.get(Recorder.class).notices.values();
    assertThat(notices).hasSize(5_000);
    assertThat(Set.copyOf(notices))
        .isSubsetOf(
            Set.of(
                List.of("submitted", "started", "SUCCEEDED"),
                List.of("submitted", "started", "CANCELLED"),
                List.of("submitted", "CANCELLED")));
    AsyncStats.Figures total = app.monitor().stats().total();
    assertThat(total.ended(CANCELLED))
        .isEqualTo(notices.stream().filter(n -> n.contains("CANCELLED")).count());
    assertThat(List.of(total.waiting(), total.running())).containsOnly(0L);
  }
}
