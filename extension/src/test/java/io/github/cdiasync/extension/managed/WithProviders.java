package io.github.cdiasync.extension.managed;

import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Gate;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.inject.literal.NamedLiteral;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs each test with a class loader of its own, whose service file lists {@link Tenant}. */
abstract class WithProviders {
  @RegisterExtension final App app = new App();
  @TempDir Path classPath;

  URLClassLoader loader;
  private ClassLoader previous;

  @BeforeEach
  void useOwnLoader() throws IOException {
    provide(Tenant.class.getName());
    previous = Thread.currentThread().getContextClassLoader();
    loader = new URLClassLoader(new URL[] {classPath.toUri().toURL()}, previous);
    Thread.currentThread().setContextClassLoader(loader);
  }

  @AfterEach
  void restoreLoader() throws IOException {
    Tenant.set(Tenant.NOBODY);
    Thread.currentThread().setContextClassLoader(previous);
    loader.close();
  }

  void provide(String... classNames) throws IOException {
    Path folder = Files.createDirectories(classPath.resolve("META-INF/services"));
    Files.write(folder.resolve(ThreadContextProvider.class.getName()), List.of(classNames));
  }

  /** Starts with a default pool of one thread, which {@link Work} uses, and returns it. */
  ManagedExecutorService oneThread(Class<?>... beans) {
    app.customise(weld -> weld.addBeanClass(Work.class))
        .set("executor.default.max-threads", "1")
        .start(beans);
    return named("default");
  }

  ManagedExecutorService named(String name) {
    return app.get(ManagedExecutorService.class, NamedLiteral.of(name));
  }

  /** Keeps one of the executor's threads busy until the gate opens. */
  Gate occupy(ManagedExecutorService executor) {
    Gate gate = app.gate();
    executor.submit(gate::pass);
    gate.awaitArrivals(1);
    return gate;
  }
}
