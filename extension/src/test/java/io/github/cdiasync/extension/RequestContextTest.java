package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.failureOf;
import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.ContextNotActiveException;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jboss.weld.context.RequestContext;
import org.jboss.weld.context.unbound.Unbound;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The request context on the worker. */
class RequestContextTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class Diary {
    final AtomicInteger ids = new AtomicInteger();
    final List<String> entries = new CopyOnWriteArrayList<>();
  }

  static class Resources {
    @Inject Diary diary;

    @Produces
    @RequestScoped
    IntSupplier open() {
      int id = diary.ids.incrementAndGet();
      return () -> id;
    }

    void close(@Disposes IntSupplier resource) {
      diary.entries.add("closed " + resource.getAsInt());
    }
  }

  static class Watcher {
    @Inject Diary diary;
    @Inject IntSupplier resource;

    void sync(@Observes AsyncFailure failure) {
      diary.entries.add("observer sees " + resource.getAsInt());
    }
  }

  static class AsyncWatcher {
    @Inject Diary diary;
    @Inject IntSupplier resource;

    void async(@ObservesAsync AsyncFailure failure) {
      diary.entries.add("async observer sees " + resource.getAsInt());
    }
  }

  static class Lifecycle {
    @Inject Diary diary;

    void a(@Observes @Initialized(RequestScoped.class) Object event) {
      note("initialized");
    }

    void b(@Observes @BeforeDestroyed(RequestScoped.class) Object event) {
      note("before destroyed");
    }

    void c(@Observes @Destroyed(RequestScoped.class) Object event) {
      note("destroyed");
    }

    private void note(String event) {
      diary.entries.add(event);
    }
  }

  private Work work;
  private IntSupplier resource;
  private List<String> entries;

  private void start(Class<?>... more) {
    app.customise(weld -> weld.addBeanClasses(more))
        .start(Work.class, Diary.class, Resources.class);
    work = app.get(Work.class);
    resource = app.get(IntSupplier.class);
    entries = app.get(Diary.class).entries;
  }

  private void useAndFail() {
    work.run(
        () -> {
          throw new IllegalStateException("" + resource.getAsInt());
        });
    app.awaitIdle();
  }

  private void inCallersRequest(Runnable test) {
    RequestContextController request = app.get(RequestContextController.class);
    request.activate();
    try {
      assertThat(resource.getAsInt()).isOne();
      test.run();
      assertThat(resource.getAsInt()).as("the caller's, afterwards").isOne();
    } finally {
      request.deactivate();
    }
  }

  @Test
  void eachCallOnAThreadHasItsOwnInstancesDisposedOnce() {
    app.set("executor.default.max-threads", "1");
    start(Watcher.class);

    assertThat(resultOf(work.supply(() -> resource.getAsInt() + resource.getAsInt()))).isEqualTo(2);
    assertThat(entries).as("undone before the future completes").containsExactly("closed 1");
    useAndFail();
    assertThat(entries).containsExactly("closed 1", "observer sees 2", "closed 2");
  }

  @Test
  void asynchronousObserverHasARequestOfItsOwn() {
    start(AsyncWatcher.class);
    useAndFail();

    assertThat(entries).containsExactly("async observer sees 2", "closed 2", "closed 1");
  }

  @Test
  void requestThatWasLeftOnTheWorkerIsSetAsideForEachCall() throws Exception {
    app.set("executor.default.max-threads", "1");
    start(Lifecycle.class);
    ExecutorService pool = app.get(ManagedExecutorService.class);
    RequestContextController left = app.get(RequestContextController.class);
    assertThat(resultOf(pool.submit(() -> left.activate() ? resource.getAsInt() : 0))).isOne();
    entries.clear();

    assertThat(resultOf(work.supply(resource::getAsInt))).isEqualTo(2);
    assertThat(resultOf(work.supply(resource::getAsInt))).isEqualTo(3);

    assertThat(entries)
        .containsExactly(
            "initialized",
            "before destroyed",
            "closed 2",
            "destroyed",
            "initialized",
            "before destroyed",
            "closed 3",
            "destroyed");
    assertThat(resultOf(pool.submit(resource::getAsInt))).as("what was set aside").isOne();
    resultOf(pool.submit(left::deactivate));
  }

  static class WeldsOwn {
    @Inject @Unbound RequestContext context;
  }

  @Test
  void bodyCanRunWeldsRequestItselfWhereOneWasLeft() throws Exception {
    app.set("executor.default.max-threads", "1");
    start(WeldsOwn.class);
    RequestContext welds = app.get(WeldsOwn.class).context;
    resultOf(app.get(ManagedExecutorService.class).submit(welds::activate));

    Future<Integer> call =
        work.supply(
            () -> {
              welds.activate();
              try {
                return resource.getAsInt();
              } finally {
                welds.invalidate();
                welds.deactivate();
              }
            });

    assertThat(resultOf(call)).isOne();
    assertThat(resultOf(work.supply(resource::getAsInt))).isEqualTo(2);
    assertThat(entries).containsExactly("closed 1", "closed 2");
  }

  @Singleton
  static class Shelf implements Executor {
    final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();

    @Override
    public void execute(Runnable task) {
      tasks.add(task);
    }
  }

  static class ShelfAsDefault {
    @Produces
    @Named("taskExecutor")
    @Typed(Executor.class)
    Executor executor(Shelf shelf) {
      return shelf;
    }
  }

  @Test
  void callThatItsCallersThreadRunsLaterHasARequestOfItsOwn() {
    start(Shelf.class, ShelfAsDefault.class);
    Future<Integer> later = work.supply(resource::getAsInt);

    inCallersRequest(() -> app.get(Shelf.class).tasks.remove().run());

    assertThat(resultOf(later)).isEqualTo(2);
  }

  @Test
  void callThatRunsInsideAnUnrelatedCallHasARequestOfItsOwn() {
    start(Shelf.class, ShelfAsDefault.class);
    Queue<Runnable> tasks = app.get(Shelf.class).tasks;
    Future<List<Integer>> outer =
        work.supply(
            () -> {
              int before = resource.getAsInt();
              tasks.remove().run();
              return List.of(before, resource.getAsInt());
            });
    Future<Integer> inner = work.supply(resource::getAsInt);

    tasks.remove().run();

    assertThat(resultOf(outer)).containsExactly(1, 1);
    assertThat(resultOf(inner)).isEqualTo(2);
    assertThat(entries).containsExactly("closed 2", "closed 1");
  }

  @Test
  void workerNeverSeesTheCallersRequest() {
    start();
    inCallersRequest(() -> assertThat(resultOf(work.supply(resource::getAsInt))).isEqualTo(2));
  }

  @Test
  void callOnTheCallersThreadSharesItsRequest() {
    start(Threads.SameThread.class, Watcher.class, AsyncWatcher.class);
    inCallersRequest(
        () -> {
          useAndFail();
          assertThat(entries).containsExactly("observer sees 1", "async observer sees 1");
        });
  }

  @Test
  void callOnACallerWithNoRequestGetsOneAndLeavesNone() {
    start(Threads.SameThread.class);

    assertThat(
            resultOf(
                work.supply(() -> resource.getAsInt() + work.supply(resource::getAsInt).join())))
        .isEqualTo(2);
    assertThatThrownBy(resource::getAsInt).isInstanceOf(ContextNotActiveException.class);
  }

  @Test
  void lifecycleEventsAreFiredOnceEach() {
    start(Lifecycle.class);
    entries.clear();
    resultOf(work.supply(resource::getAsInt));

    assertThat(entries).containsExactly("initialized", "before destroyed", "closed 1", "destroyed");
  }

  @Test
  void bodyThatActivatesTheScopeItselfFindsItActive() {
    start();
    RequestContextController controller = app.get(RequestContextController.class);

    assertThat(resultOf(work.supply(controller::activate))).isFalse();
  }

  @Test
  void instanceCanBeDestroyedInsideTheCall() {
    start();
    Instance<IntSupplier> instances = app.container().select(IntSupplier.class);
    resultOf(
        work.supply(
            () -> {
              assertThat(resource.getAsInt()).isOne();
              instances.destroy(resource);
              return resource.getAsInt();
            }));

    assertThat(entries).containsExactly("closed 1", "closed 2");
  }

  @Test
  void settingTurnsItOff() {
    app.set("request-context", "false");
    start();

    assertThat(failureOf(work.supply(resource::getAsInt)))
        .isInstanceOf(ContextNotActiveException.class);
  }

  @Test
  void contextThatTheBodyActivatesTakesOverForAsLongAsItLasts() {
    start();
    org.jboss.weld.context.RequestContext welds =
        app.get(
            org.jboss.weld.context.RequestContext.class,
            org.jboss.weld.context.unbound.UnboundLiteral.INSTANCE);
    Supplier<List<Integer>> body =
        () -> {
          int before = resource.getAsInt();
          welds.activate();
          int during = resource.getAsInt();
          welds.deactivate();
          return List.of(before, during, resource.getAsInt());
        };

    assertThat(resultOf(work.supply(body))).containsExactly(1, 2, 1);
  }
}
