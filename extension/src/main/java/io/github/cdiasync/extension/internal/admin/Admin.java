package io.github.cdiasync.extension.internal.admin;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.schedule.RunningSchedule;
import io.github.cdiasync.extension.internal.schedule.Schedules;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Pausable;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.context.TransactionIsolation;
import io.github.cdiasync.internal.future.CallFuture;
import io.github.cdiasync.internal.runtime.Engine;
import io.github.cdiasync.internal.text.Names;
import jakarta.ejb.Schedule;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives each operation to the memory and to the stores that it concerns. */
public final class Admin implements Operations {
  private static final int LARGEST_PAGE = 1000;

  private final Engine engine;
  private final Settings settings;
  private final CallIds ids;
  private final KnownMethods methods;
  private final Schedules schedules;
  private final List<StoreAdmin> stores;
  private final TransactionIsolation transactions;
  private final Overview overview;

  public Admin(
      Engine engine,
      Settings settings,
      CallIds ids,
      KnownMethods methods,
      Schedules schedules,
      List<StoreAdmin> stores,
      TransactionIsolation transactions,
      Snapshot context) {
    this.engine = engine;
    this.settings = settings;
    this.ids = ids;
    this.methods = methods;
    this.schedules = schedules;
    this.stores = stores;
    this.transactions = transactions;
    this.overview =
        new Overview(engine, methods, new MemoryCalls(engine, ids, Selection.ALL), stores, context);
  }

  private List<CallSource> sources(CallQuery query) {
    Selection selection = methods.select(query, stores);
    List<Selection.Target> targets = selection.targets();
    List<CallSource> sources = new ArrayList<>(List.of(new MemoryCalls(engine, ids, selection)));
    boolean inMemory =
        (query.id() != null && ids.isInMemory(query.id()))
            || (targets != null
                && targets.stream().noneMatch(target -> methods.mayBeStored(target.method())));
    if (!inMemory) {
      stores.forEach(store -> sources.addAll(store.sources(selection)));
    }
    return sources;
  }

  @Override
  public Page find(CallQuery query, int size, @Nullable String after) {
    if (size < 1 || size > LARGEST_PAGE) {
      throw new IllegalArgumentException("A page has 1 to " + LARGEST_PAGE + " calls, not " + size);
    }
    return outsideTransaction(() -> page(sources(query), size, after));
  }

  /** It looks for one call more than it returns, to learn whether there is another page. */
  private static Page page(List<CallSource> sources, int size, @Nullable String after) {
    List<CallInfo> calls = new ArrayList<>();
    String last = "";
    String start = after;
    for (CallSource source : sources) {
      String prefix = source.name() + ":";
      if (start != null && !start.startsWith(prefix)) {
        continue;
      }
      for (FoundCall call :
          source.find(
              start == null ? null : start.substring(prefix.length()), size + 1 - calls.size())) {
        if (calls.size() == size) {
          return new Page(List.copyOf(calls), Optional.of(last));
        }
        calls.add(call);
        last = prefix + call.position;
      }
      start = null;
    }
    if (start != null) {
      throw CallSource.badPage();
    }
    return new Page(List.copyOf(calls), Optional.empty());
  }

  @Override
  public Optional<CallInfo> find(String id) {
    return find(CallQuery.byId(id), 1, null).calls().stream().findFirst();
  }

  @Override
  public Optional<CallInfo> callOf(Object future) {
    if (!(future instanceof CallFuture<?> ours)) {
      throw new IllegalArgumentException(
          "This "
              + future.getClass().getName()
              + " does not belong to a call. Pass the future that an asynchronous method has returned.");
    }
    if (!(ours.owner() instanceof Call call)) {
      return Optional.empty();
    }
    Optional<Call> runs =
        call.isMerged() ? call.blockers().stream().findFirst() : Optional.of(call);
    return runs.filter(open -> !open.isEnded())
        .map(new MemoryCalls(engine, ids, Selection.ALL)::describe);
  }

  @Override
  public long count(CallQuery query) {
    return countUpTo(Long.MAX_VALUE, query);
  }

  @Override
  public long countUpTo(long enough, CallQuery query) {
    return outsideTransaction(
        () -> {
          long count = 0;
          for (CallSource source : sources(query)) {
            count +=
                count < enough
                    ? source.count(enough == Long.MAX_VALUE ? enough : enough - count)
                    : 0;
          }
          return Math.min(count, enough);
        });
  }

  /** A stored call may move from one source to another during the first pass. */
  @Override
  public long cancel(CallQuery query) {
    return sum(query, stores.isEmpty() || query.state() != null ? 1 : 2, CallSource::cancel);
  }

  @Override
  public long retry(CallQuery query) {
    return sum(query, 1, CallSource::retry);
  }

  @Override
  public long delete(CallQuery query) {
    return sum(query, 1, CallSource::delete);
  }

  private long sum(CallQuery query, int passes, ToLongFunction<CallSource> operation) {
    return outsideTransaction(
        () -> {
          List<CallSource> sources = sources(query);
          Collections.reverse(sources);
          return Collections.nCopies(passes, sources).stream()
              .flatMap(List::stream)
              .mapToLong(operation)
              .sum();
        });
  }

  @Override
  public void pause(String method) {
    setPaused(method, true);
  }

  @Override
  public void resume(String method) {
    setPaused(method, false);
  }

  private void setPaused(String method, boolean paused) {
    outsideTransaction(
        () -> {
          Set<String> names = methods.resolve(method, stores);
          for (KnownMethods.Known known : methods.withNames(names)) {
            known.plan().gate().ifPresent(paused ? Pausable::pause : Pausable::resume);
          }
          names.stream()
              .filter(methods::mayBeStored)
              .forEach(name -> stores.forEach(store -> store.setPaused(name, paused)));
          return names;
        });
  }

  @Override
  public Set<String> paused() {
    return outsideTransaction(() -> overview.paused(stores));
  }

  private Stream<RunningSchedule> allSchedules() {
    return Stream.concat(
        schedules.all().stream(), stores.stream().flatMap(store -> store.schedules().stream()));
  }

  @Override
  public List<Schedule> schedules() {
    return outsideTransaction(
        () ->
            allSchedules()
                .map(RunningSchedule::describe)
                .sorted(Comparator.comparing(Schedule::method))
                .toList());
  }

  @Override
  public boolean runNow(String method) {
    return outsideTransaction(
        () -> {
          Set<String> names = methods.resolve(method, stores);
          return allSchedules()
              .filter(schedule -> names.contains(schedule.method()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new IllegalArgumentException(
                          Names.quote(method)
                              + " has no schedule, or that is off or has not started."))
              .runNow();
        });
  }

  private <T> T outsideTransaction(Supplier<T> operation) {
    AtomicReference<T> result = new AtomicReference<>();
    try {
      transactions.runOutside(() -> result.set(operation.get()));
    } catch (IllegalArgumentException badQuery) {
      throw badQuery;
    } catch (RuntimeException failure) {
      throw new IllegalStateException(
          "The operation failed, and may be partly done: " + failure.getMessage(), failure);
    }
    return requireNonNull(result.get());
  }

  @Override
  public Overview overview() {
    return overview;
  }

  @Override
  public Settings settings() {
    return settings;
  }

  @Override
  public Engine engine() {
    return engine;
  }
}
