package io.github.cdiasync.quarkus.deployment;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.enterprise.event.Startup;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** The bean that {@link DevModeTest} edits. It writes to a file, which outlasts a restart. */
@ApplicationScoped
public class Greeter {
  private final CountDownLatch stopping = new CountDownLatch(1);

  void start(@Observes Startup event) {
    greet().join();
    finishDuringTheStop();
  }

  void stop(@Observes Shutdown event) {
    stopping.countDown();
  }

  @Async("first")
  CompletableFuture<Void> greet() {
    write(Thread.currentThread().getName());
    return completedFuture(null);
  }

  @Async
  void finishDuringTheStop() {
    try {
      stopping.await();
      write("drained");
    } catch (InterruptedException e) {
      write("interrupted");
    }
  }

  private static void write(String line) {
    try {
      Files.writeString(
          Path.of(System.getProperty("greeter.file")), line + "\n", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
