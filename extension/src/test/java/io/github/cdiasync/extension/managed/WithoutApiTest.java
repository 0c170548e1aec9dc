package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.AsyncExtension;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.inject.literal.NamedLiteral;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.Test;

/** Runs a program in a class loader that has everything but the Concurrency API. */
class WithoutApiTest {

  public static class Program implements Callable<List<String>> {
    @Override
    public List<String> call() throws Exception {
      try (WeldContainer container =
          new Weld()
              .disableDiscovery()
              .skipShutdownHook()
              .addExtension(new AsyncExtension())
              .addBeanClass(Work.class)
              .initialize()) {
        ExecutorService named =
            container.select(ExecutorService.class, NamedLiteral.of("default")).get();
        Callable<String> thread = Work::thread;
        return List.of(
            resultOf(container.select(Work.class).get().call(thread).thenApplyAsync(name -> name)),
            resultOf(named.submit(() -> named.invokeAny(List.of(thread)))),
            resultOf(
                CompletableFuture.supplyAsync(
                    Work::thread, container.select(Executor.class).get())));
      }
    }
  }

  @Test
  void poolsArePlainExecutorServices() throws Exception {
    List<URL> jars = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (!entry.isEmpty() && !entry.contains("jakarta.enterprise.concurrent-api")) {
        jars.add(Path.of(entry).toUri().toURL());
      }
    }
    try (URLClassLoader bare =
        new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      assertThatThrownBy(() -> bare.loadClass(ManagedExecutorService.class.getName()))
          .isInstanceOf(ClassNotFoundException.class);
      Callable<?> program =
          (Callable<?>) bare.loadClass(Program.class.getName()).getConstructor().newInstance();
      FutureTask<?> run = new FutureTask<>(program);
      Thread thread = new Thread(run);
      thread.setContextClassLoader(bare);
      thread.start();

      List<?> threads = (List<?>) run.get();

      assertThat(threads)
          .hasSize(3)
          .allMatch(name -> name.toString().startsWith("cdi-async-default-"));
    }
  }
}
