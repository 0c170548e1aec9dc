package io.github.cdiasync.benchmarks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import io.smallrye.config.inject.ConfigExtension;
import io.smallrye.faulttolerance.FaultToleranceExtension;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.eclipse.microprofile.faulttolerance.Asynchronous;
import org.eclipse.microprofile.faulttolerance.Retry;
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
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.scheduling.annotation.EnableAsync;

/** A burst of calls on two threads. Each fails twice, and waits 8 to 10 ms before each retry. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
    value = 3,
    jvmArgs = {"-Xms1g", "-Xmx1g"})
@Warmup(iterations = 2, time = 4)
@Measurement(iterations = 2, time = 2)
public class Retries {
  @Param({"CDI_ASYNC", "SMALLRYE", "SPRING"})
  public Contender contender;

  private final ExecutorService executor = Executors.newFixedThreadPool(2);
  private Contender.Running running;

  /** cdi-async. */
  @ApplicationScoped
  public static class Ours implements Service {
    @Async.Retry(delay = "10ms", maxDelay = "10ms")
    @Override
    public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  /** SmallRye Fault Tolerance. */
  @ApplicationScoped
  public static class SmallRyes extends OnSmallRye {
    @Asynchronous
    @Retry(maxRetries = 2, delay = 9, jitter = 1)
    @Override
    public CompletionStage<String> call(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  /** Spring, whose worker sleeps between the attempts. */
  public static class Springs implements Service {
    @org.springframework.scheduling.annotation.Async
    @Retryable(maxRetries = 2, delay = 9, jitter = 1)
    @Override
    public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
      return body.get();
    }
  }

  /** Switches Spring's annotations on. */
  @Configuration
  @EnableAsync
  @EnableResilientMethods
  public static class Enabled {}

  @Setup
  public void start() {
    if (contender == Contender.SPRING) {
      AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
      context.register(Enabled.class, Springs.class);
      context.getBeanFactory().registerSingleton("taskExecutor", executor);
      context.refresh();
      running = new Contender.Running(context.getBean(Service.class), context::close);
    } else if (contender == Contender.SMALLRYE) {
      running =
          Contender.onWeld(
              executor,
              weld ->
                  weld.addExtensions(new FaultToleranceExtension(), new ConfigExtension())
                      .addBeanClasses(
                          SmallRyes.class,
                          OnSmallRye.AsService.class,
                          OnSmallRye.GivenExecutor.class));
    } else {
      running =
          Contender.onWeld(
              executor,
              weld -> weld.addExtensions(new AsyncExtension()).addBeanClasses(Ours.class));
    }
  }

  @TearDown
  public void stop() {
    running.stop().run();
    executor.shutdownNow();
  }

  /** A contender that did not retry would throw here. */
  @Benchmark
  public int wholeBurst() {
    return Arena.burstOf(() -> running.service().call(failingTwice()));
  }

  private static Supplier<CompletableFuture<String>> failingTwice() {
    AtomicInteger attempts = new AtomicInteger();
    return () -> {
      if (attempts.incrementAndGet() < 3) {
        throw new IllegalStateException("planned");
      }
      return Arena.DONE.get();
    };
  }
}
