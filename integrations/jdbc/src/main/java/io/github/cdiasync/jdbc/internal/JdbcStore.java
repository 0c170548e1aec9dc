package io.github.cdiasync.jdbc.internal;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.durable.internal.delivery.Codec.NewCall;
import io.github.cdiasync.durable.internal.delivery.DeliverySettings;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.store.CommitQueue;
import io.github.cdiasync.durable.internal.store.ResourceFinder;
import io.github.cdiasync.durable.internal.store.Store;
import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.admin.StoreAdmin;
import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.Pause;
import jakarta.enterprise.inject.spi.Bean;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps durable calls in the application's own database, a row for each.
 *
 * <pre>
 * caller    NewCalls inserts the row, as the last step of the caller's transaction
 * claim     Consumers (db-scheduler) -> Demand -> KeyLines, for a keyed method -> Claims
 * attempt   TakenRow -> DurableDelivery -> the body, whose transaction completes the row if it can
 * outcome   Outcomes deletes the row, puts it back for a retry, or makes it a dead letter
 * operator  JdbcAdmin -> OpenRows and DeadRows; Nodes carries progress and cancels between nodes
 * </pre>
 */
public final class JdbcStore implements Store {
  private static final Subject SUBJECT = Subject.of("the database for @Async.Durable methods");

  private final ResourceFinder dataSources =
      new ResourceFinder(DataSource.class.getName(), ServerNames.DATA_SOURCE);
  private final List<ClusterSchedule> schedules = new CopyOnWriteArrayList<>();

  /** The first call may come before {@link #connect}, from an observer of the start. */
  private final Lazy<Opened> opened =
      new Lazy<>("the tables of durable calls", this::openOutsideTransaction);

  // Each is set once, by the step that makes it.
  private volatile @Nullable Environment environment;
  private volatile @Nullable JdbcSettings settings;
  private volatile @Nullable Supplier<Object> dataSource;
  private volatile @Nullable Host host;
  private volatile @Nullable DurableDelivery delivery;
  private volatile @Nullable Consumers consumers;
  private volatile Collection<DurableMethod> methods = List.of();

  private record Opened(NewCalls calls, Optional<CommitQueue<NewCall>> atCommit, JdbcAdmin admin) {}

  @Override
  public String name() {
    return "jdbc";
  }

  @Override
  public boolean coordinatesNodes() {
    return true;
  }

  @Override
  public void note(Bean<?> bean) {
    dataSources.note(bean);
  }

  @Override
  public DeliverySettings configure(Environment application) {
    environment = application;
    settings = JdbcSettings.read(application.settings());
    return settings().forDelivery();
  }

  @Override
  public boolean check(Report report) {
    Environment application = requireNonNull(environment);
    String name = settings().datasource();
    if (application.isUnderTest() && name.isEmpty() && !dataSources.hasBeans()) {
      return false;
    }
    try {
      dataSource =
          name.isEmpty() && !dataSources.hasDefaultBean() && !application.platform().isStandalone()
              ? dataSources.serversDefault()
              : dataSources.named(name, application);
    } catch (StoreFailure missing) {
      reportNoDatabase(missing, report);
    }
    return true;
  }

  @Override
  public void open(Host running, DurableDelivery forCalls) {
    host = running;
    delivery = forCalls;
  }

  private Opened openOutsideTransaction() {
    AtomicReference<Opened> result = new AtomicReference<>();
    host()
        .transactions()
        .ifPresentOrElse(
            jta -> jta.runOutside(() -> result.set(openTables())), () -> result.set(openTables()));
    return requireNonNull(result.get());
  }

  private Opened openTables() {
    Object found = requireNonNull(dataSource).get();
    if (!(found instanceof DataSource source)) {
      throw new StoreFailure(found.getClass().getName() + " is not a javax.sql.DataSource", null);
    }
    Database database = new Database(source, settings().tablePrefix());
    Schema.prepare(database, settings().schema().equals("create"));
    NewCalls calls =
        new NewCalls(database, new Enlistment(database, host().transactions()), this::wake);
    JdbcAdmin admin =
        new JdbcAdmin(
            calls,
            requireNonNull(delivery),
            new Nodes(host(), database, settings().nodeTimeout()),
            schedules,
            () -> Optional.ofNullable(consumers).ifPresent(Consumers::pausesChanged));
    return new Opened(
        calls, host().transactions().map(jta -> new CommitQueue<>(calls, jta)), admin);
  }

  @Override
  public StoreAdmin admin() {
    return opened.get().admin;
  }

  private void wake(String name) {
    Consumers running = consumers;
    if (running != null) {
      running.wake(name);
    }
  }

  @Override
  public void connect(Collection<DurableMethod> all) {
    methods = all;
    Report report = new Report();
    try {
      warnOfLimits(opened.get().calls, report);
    } catch (RuntimeException failure) {
      reportNoDatabase(failure, report);
    }
    report.failOrLog(host().environment().settings().warningPolicy());
  }

  private void warnOfLimits(NewCalls calls, Report report) {
    if (calls.database().livesInMemory) {
      report.add(
          Code.LIMITED_DATABASE,
          SUBJECT,
          "it lives in memory, so its calls end with the JVM",
          "Set cdi-async.jdbc.datasource to a data source that keeps its data");
    }
    String effect = ", and a crash can repeat a body's work in the database";
    if (host().transactions().isEmpty()) {
      report.add(
          Code.LIMITED_DATABASE,
          SUBJECT,
          "this runtime has no transaction manager. Each call is stored at once, whatever its caller does next"
              + effect,
          "Provide a TransactionManager bean, as Narayana does, and a data source that uses it");
    } else if (!calls.enlistment().works()) {
      report.add(
          Code.LIMITED_DATABASE,
          SUBJECT,
          "its data source takes no part in JTA transactions. A call that is made in one is refused"
              + effect,
          "Use a JTA data source, such as the server's, or Agroal with its Narayana integration");
    }
  }

  private static void reportNoDatabase(RuntimeException cause, Report report) {
    if (cause instanceof Unusable unusable) {
      report.add(Code.NO_DATABASE, SUBJECT, unusable.why, unusable.fix);
    } else {
      report.add(
          Code.NO_DATABASE,
          SUBJECT,
          StoreFailure.explain(cause),
          "Start the database. Produce one DataSource bean for it, or set cdi-async.jdbc.datasource to a JNDI name or a bean's name");
    }
  }

  @Override
  public void start() {
    NewCalls calls = opened.get().calls;
    DurableDelivery forCalls = requireNonNull(delivery);
    int mostCalls = 0;
    if (settings().consumers() > 0) {
      Consumers made =
          new Consumers(
              host(), calls.database(), calls.enlistment(), settings(), methods, forCalls);
      consumers = made;
      mostCalls = made.start();
    }
    opened.get().admin.nodes.start(mostCalls);
    Log.info(
        methods.size()
            + " durable method(s) in the table "
            + settings().tablePrefix()
            + "calls; this node "
            + (mostCalls == 0
                ? "only stores calls"
                : "runs up to " + mostCalls + " call(s) at once"));
    warnOfUnknownNames(calls.database());
    for (DurableMethod method : methods) {
      if (method.options().schedule().isPresent()) {
        ClusterSchedule schedule =
            new ClusterSchedule(host(), calls, method, () -> forCalls.scheduledRun(method));
        schedules.add(schedule);
        schedule.start();
      }
    }
  }

  private void warnOfUnknownNames(Database database) {
    Set<String> unknown = new TreeSet<>(Rows.Table.CALLS.names(database));
    methods.forEach(method -> unknown.remove(method.name()));
    if (!unknown.isEmpty()) {
      Log.warn(
          "The database has calls that no method of this node can run, and keeps them for a node that has one: "
              + unknown.stream().limit(25).map(Names::quote).collect(Collectors.joining(", "))
              + ". If a method was renamed, give it its old name with @Async.Durable(name = \"...\").");
    }
  }

  @Override
  public void add(NewCall call) {
    despiteInterrupt(() -> opened.get().calls.send(call));
  }

  @Override
  public void addInTransaction(NewCall call) {
    despiteInterrupt(() -> opened.get().atCommit.orElseThrow().add(call));
  }

  /** A pool may refuse an interrupted thread, and an embedded H2 would close its file. */
  private static void despiteInterrupt(Runnable work) {
    boolean interrupted = Thread.interrupted();
    try {
      work.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void stopTaking(Pause pause) {
    schedules.forEach(ClusterSchedule::stop);
    Optional.ofNullable(consumers).ifPresent(Consumers::stopTaking);
  }

  @Override
  public void close(Pause pause) {
    Optional.ofNullable(consumers).ifPresent(running -> running.close(pause));
    Optional.ofNullable(opened.ifMade()).ifPresent(tables -> tables.admin.nodes.close(pause));
  }

  private Host host() {
    return requireNonNull(host);
  }

  private JdbcSettings settings() {
    return requireNonNull(settings);
  }
}
