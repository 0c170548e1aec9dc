package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.AsyncStats.Figures;
import io.github.cdiasync.internal.stats.MethodCounters;
import io.github.cdiasync.internal.stats.Stats;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.DynamicMBean;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanInfo;
import javax.management.ReflectionException;

/**
 * The sum of some methods' statistics. It is dynamic, so JMX introspects and caches no class of the
 * application's, and a client needs none.
 */
final class StatisticsBean implements DynamicMBean {
  private static final List<Column> COLUMNS =
      List.of(
          new Column("Submitted", "Calls made, refused ones included", Figures::submitted),
          new Column("Waiting", "Calls that wait to start", Figures::waiting),
          new Column("Running", "Calls that have started and not ended", Figures::running),
          new Column(
              "Overrunning", "Bodies that go on after their call ended", Figures::overrunning),
          new Column("Retries", "Attempts that failed and were retried", Figures::retries),
          new Column("Merged", "Calls that whenBusy replaced or skipped", Figures::merged),
          new Column("Skipped", "Scheduled runs that were left out", Figures::skipped),
          ended("Succeeded", AsyncOutcome.SUCCEEDED),
          ended("Failed", AsyncOutcome.FAILED),
          ended("TimedOut", AsyncOutcome.TIMED_OUT),
          ended("Cancelled", AsyncOutcome.CANCELLED),
          ended("Rejected", AsyncOutcome.REJECTED),
          ended("Dropped", AsyncOutcome.DROPPED),
          ended("RolledBack", AsyncOutcome.ROLLED_BACK),
          ended("Shutdown", AsyncOutcome.SHUTDOWN),
          new Column(
              "WaitingTimeMillis",
              "The total time that ended calls waited",
              figures -> figures.waitingTime().toMillis()),
          new Column(
              "RunningTimeMillis",
              "The total time that ended calls ran",
              figures -> figures.runningTime().toMillis()));

  private final Set<MethodCounters> methods = ConcurrentHashMap.newKeySet();

  void include(MethodCounters counters) {
    methods.add(counters);
  }

  private static Column ended(String name, AsyncOutcome outcome) {
    return new Column(name, "Calls that ended as " + outcome, figures -> figures.ended(outcome));
  }

  private static Optional<Column> column(String name) {
    return COLUMNS.stream().filter(column -> column.name.equals(name)).findFirst();
  }

  @Override
  public Object getAttribute(String name) throws AttributeNotFoundException {
    Column column = column(name).orElseThrow(() -> new AttributeNotFoundException(name));
    return column.reader.applyAsLong(Stats.read(methods).total());
  }

  /** Answers from one reading, so that the counts add up. */
  @Override
  public AttributeList getAttributes(String[] names) {
    Figures figures = Stats.read(methods).total();
    AttributeList values = new AttributeList();
    for (String name : names) {
      column(name)
          .ifPresent(column -> values.add(new Attribute(name, column.reader.applyAsLong(figures))));
    }
    return values;
  }

  @Override
  public void setAttribute(Attribute attribute) throws AttributeNotFoundException {
    throw new AttributeNotFoundException("No attribute can be set: " + attribute.getName());
  }

  @Override
  public AttributeList setAttributes(AttributeList attributes) {
    return new AttributeList();
  }

  @Override
  public Object invoke(String operation, Object[] arguments, String[] signature)
      throws ReflectionException {
    throw new ReflectionException(new NoSuchMethodException(operation));
  }

  @Override
  public MBeanInfo getMBeanInfo() {
    MBeanAttributeInfo[] attributes =
        COLUMNS.stream()
            .map(c -> new MBeanAttributeInfo(c.name, "long", c.description, true, false, false))
            .toArray(MBeanAttributeInfo[]::new);
    return new MBeanInfo(
        getClass().getName(),
        "Asynchronous calls since the application started",
        attributes,
        null,
        null,
        null);
  }

  private record Column(String name, String description, ToLongFunction<Figures> reader) {}
}
