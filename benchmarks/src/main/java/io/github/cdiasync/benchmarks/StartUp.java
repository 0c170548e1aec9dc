package io.github.cdiasync.benchmarks;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The first start of Weld in a new JVM, with one bean in ten asynchronous. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@Fork(jvmArgs = {"-Xms1g", "-Xmx1g"})
public abstract class StartUp {
  /** What is added to Weld. */
  public enum Addition {
    CDI_ASYNC,
    FLOOR,
    /** The floor, and what Weld spends on showing the beans to an extension that does nothing. */
    FLOOR_AND_EVENTS
  }

  @Param public Addition contender;

  private GeneratedBeans beans;
  private ExecutorService executor;
  private @Nullable SeContainer container;

  abstract int beanCount();

  @Setup
  public void generate() throws IOException {
    beans =
        GeneratedBeans.of(
            beanCount(), contender == Addition.CDI_ASYNC ? Async.class : OnFloor.Offloaded.class);
    // SmallRye brings MicroProfile Config, whose own start is not ours to pay.
    ConfigProvider.getConfig();
    executor = Executors.newFixedThreadPool(2);
  }

  @Benchmark
  public void start() throws ClassNotFoundException {
    SeContainerInitializer weld =
        SeContainerInitializer.newInstance()
            .disableDiscovery()
            .setClassLoader(beans.loader())
            .addExtensions(new Contender.ExecutorBean(executor))
            .addBeanClasses(beans.load());
    switch (contender) {
      case CDI_ASYNC -> weld.addExtensions(new AsyncExtension());
      case FLOOR -> weld.addBeanClasses(OnFloor.Offloader.class);
      case FLOOR_AND_EVENTS ->
          weld.addBeanClasses(OnFloor.Offloader.class).addExtensions(new Onlooker());
    }
    container = weld.initialize();
  }

  /** A contender whose annotation did not take would start faster. */
  @TearDown
  public void checkAndStop() {
    try (SeContainer started = requireNonNull(container)) {
      String caller = Thread.currentThread().getName();
      long asynchronous =
          started.select(Service.class).stream()
              .map(service -> service.call(() -> completedFuture(Thread.currentThread().getName())))
              .filter(worker -> !worker.join().equals(caller))
              .count();
      if (asynchronous != beanCount() / GeneratedBeans.ONE_IN) {
        throw new IllegalStateException(asynchronous + " beans are asynchronous");
      }
    } finally {
      executor.shutdownNow();
    }
  }

  /** 10 beans, which shows the fixed cost. */
  @Fork(12)
  public static class Ten extends StartUp {
    @Override
    int beanCount() {
      return 10;
    }
  }

  /** 1,000 beans. */
  @Fork(12)
  public static class Thousand extends StartUp {
    @Override
    int beanCount() {
      return 1_000;
    }
  }

  /** 10,000 beans. */
  @Fork(5)
  public static class TenThousand extends StartUp {
    @Override
    int beanCount() {
      return 10_000;
    }
  }
}
