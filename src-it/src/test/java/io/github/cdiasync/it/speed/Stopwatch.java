package io.github.cdiasync.it.speed;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Jndi;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Times one contender at one kind of work, on a request thread. */
@ApplicationScoped
class Stopwatch {
  static final List<String> CONTENDERS =
      List.of(
          "cdi-async",
          "Concurrency",
          "EJB",
          "cdi-async on an EJB",
          "two passes alone",
          "executor alone");

  @Inject Contenders.CdiAsync cdiAsync;
  @Inject Contenders.Concurrency concurrency;
  @Inject SessionBean sessionBean;

  static double time(App app, String contender, int burst, long millis) throws Exception {
    return app.call(Stopwatch.class, watch -> watch.nanosPerCall(contender, burst, millis));
  }

  static int threads(App app, String contender) throws Exception {
    return app.call(Stopwatch.class, watch -> watch.threadsUsed(contender));
  }

  /** Makes {@code burst} calls and waits for them all, over and over. */
  public double nanosPerCall(String contender, int burst, long millis) throws Exception {
    Supplier<Future<Thread>> method = method(contender);
    List<Future<Thread>> futures = new ArrayList<>(burst);
    long calls = 0;
    long start = System.nanoTime();
    long elapsed;
    do {
      for (int i = 0; i < burst; i++) {
        futures.add(method.get());
      }
      for (Future<Thread> future : futures) {
        if (future.get() == Thread.currentThread()) {
          throw new AssertionError(contender + " ran on the caller's thread");
        }
      }
      futures.clear();
      calls += burst;
      elapsed = System.nanoTime() - start;
    } while (elapsed < TimeUnit.MILLISECONDS.toNanos(millis));
    return (double) elapsed / calls;
  }

  public int threadsUsed(String contender) throws Exception {
    Set<Thread> threads = new HashSet<>();
    for (Future<Thread> future : Stream.generate(method(contender)).limit(2_000).toList()) {
      threads.add(future.get());
    }
    return threads.size();
  }

  private Supplier<Future<Thread>> method(String contender) throws Exception {
    ManagedExecutorService executor =
        Jndi.lookUp(Contenders.executorName(), ManagedExecutorService.class);
    Callable<Thread> task = Thread::currentThread;
    return switch (contender) {
      case "cdi-async" -> cdiAsync::call;
      case "Concurrency" -> concurrency::call;
      case "EJB" -> sessionBean::call;
      case "cdi-async on an EJB" -> sessionBean::callInTwoPasses;
      case "two passes alone" ->
          () -> {
            sessionBean.callNow();
            return executor.submit(sessionBean::callNow);
          };
      case "executor alone" -> () -> executor.submit(task);
      default -> throw new IllegalArgumentException(contender);
    };
  }
}
