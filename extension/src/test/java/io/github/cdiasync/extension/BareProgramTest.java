package io.github.cdiasync.extension;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.example.Hello;
import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.ChildJvm;
import io.github.cdiasync.extension.support.Waiting;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs in a JVM of their own, whose class path has Weld, our two jars and no optional API. */
class BareProgramTest {
  @TempDir Path folder;

  /** Returns from main with a call open, and without closing the container. */
  public static class Program {
    @Async("${pool:default}")
    CompletableFuture<String> afterMainHasEnded(Thread main) throws InterruptedException {
      main.join();
      System.out.println("body on " + Thread.currentThread().getName());
      return CompletableFuture.supplyAsync(
          () -> "stage ended", CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS));
    }

    public static void main(String[] arguments) {
      SeContainer container =
          SeContainerInitializer.newInstance()
              .disableDiscovery()
              .addExtensions(new AsyncExtension())
              .addBeanClasses(Program.class)
              .initialize();
      try {
        container
            .select(Program.class)
            .get()
            .afterMainHasEnded(Thread.currentThread())
            .thenAccept(System.out::println);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  /** Exits from inside a call, while another is open and a third has failed unread. */
  public static class Exiting {
    @Async
    public CompletableFuture<String> pending() {
      return new CompletableFuture<>();
    }

    @Async
    public CompletableFuture<String> failing() {
      return failedFuture(new ArithmeticException("unread"));
    }

    @Async
    public void exit(Future<String> after) {
      Waiting.until("it has failed", after::isDone);
      System.exit(0);
    }

    public static void main(String[] arguments) {
      Exiting bean =
          SeContainerInitializer.newInstance()
              .disableDiscovery()
              .addExtensions(new AsyncExtension())
              .addBeanClasses(Exiting.class)
              .initialize()
              .select(Exiting.class)
              .get();
      bean.pending();
      bean.exit(bean.failing());
    }
  }

  @Test
  void whatIsCutOffAsTheJvmStopsIsStillLogged() throws Exception {
    assertThat(run(Exiting.class, Map.of(), "assertj-core"))
        .contains(
            "Shutdown cut off 1 asynchronous call(s)",
            "Exiting.pending()",
            "ArithmeticException: unread");
  }

  @Test
  void poolFromTheEnvironmentTakesItsSpellingFromAnOverride() throws Exception {
    String method = Program.class.getName() + ".afterMainHasEnded";
    Map<String, String> environment =
        Map.of(
            "CDI_ASYNC_METHOD_"
                + method.replaceAll("\\W", "_").toUpperCase(Locale.ROOT)
                + "_EXECUTOR",
            "bulk-mail",
            "CDI_ASYNC_EXECUTOR_BULK_MAIL_MAX_THREADS",
            "1");

    assertThat(run(Program.class, environment))
        .contains("body on cdi-async-bulk-mail-1")
        .doesNotContain("WARNING");
  }

  @Test
  void firstProgramOfTheManualNeedsOnlyAnEmptyBeansXml() throws Exception {
    Files.createFile(Files.createDirectory(folder.resolve("META-INF")).resolve("beans.xml"));
    try (InputStream compiled = Hello.class.getResourceAsStream("Hello.class")) {
      Files.copy(
          compiled, Files.createDirectories(folder.resolve("com/example")).resolve("Hello.class"));
    }

    assertThat(run(Hello.class, Map.of("CDI_ASYNC_SHUTDOWN_TIMEOUT", "")))
        .contains("cdi-async runs 1 asynchronous method", "Hello, Ada, from cdi-async-default-1")
        .doesNotContain("WARNING", "SEVERE");
  }

  private String run(Class<?> main, Map<String, String> environment, String... alsoOnTheClassPath)
      throws Exception {
    // With no time to drain, only a JVM that stays up by itself sees the call's end.
    return new ChildJvm(folder, List.of()).run(main, environment, alsoOnTheClassPath);
  }

  @Test
  void programThatReturnsFromMainExitsWhenItsLastCallHasEnded() throws Exception {
    assertThat(run(Program.class, Map.of()))
        .containsSubsequence("body on cdi-async-default-1", "stage ended")
        .doesNotContain("WARNING", "SEVERE", "SLF4J");
  }

  @Test
  void settingsComeFromTheEnvironmentThoughApisWithNoImplementationArePresent() throws Exception {
    Map<String, String> environment =
        Map.of("POOL", "bulk-mail", "CDI_ASYNC_EXECUTOR_BULK_MAIL_MAX_THREADS", "1");

    assertThat(
            run(
                Program.class,
                environment,
                "microprofile-config-api",
                "slf4j-api",
                "jakarta.transaction-api"))
        .containsSubsequence("body on cdi-async-bulk-mail-1", "stage ended")
        .doesNotContain("WARNING", "SEVERE");
  }
}
