package io.github.cdiasync.benchmarks;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** cdi-async with its defaults: request context, statistics and JMX are on. */
@ApplicationScoped
public class OnCdiAsync implements Service {

  @Async
  @Override
  public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
    return body.get();
  }

  static Contender.Running start(@Nullable ExecutorService executor) {
    return Contender.onWeld(
        executor,
        weld -> weld.addExtensions(new AsyncExtension()).addBeanClasses(OnCdiAsync.class));
  }

  static SeContainer startWith(ExecutorService executor, Class<?> bean) {
    return SeContainerInitializer.newInstance()
        .disableDiscovery()
        .addExtensions(new AsyncExtension(), new Contender.ExecutorBean(executor))
        .addBeanClasses(bean)
        .initialize();
  }
}
