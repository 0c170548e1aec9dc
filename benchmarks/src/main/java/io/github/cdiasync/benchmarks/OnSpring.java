package io.github.cdiasync.benchmarks;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;

/** Spring Framework, without Boot. It has no request context on the worker. */
public class OnSpring implements Service {

  @Async
  @Override
  public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
    return body.get();
  }

  static Contender.Running start(@Nullable ExecutorService executor) {
    AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
    context.register(Enabled.class, OnSpring.class);
    if (executor != null) {
      context.getBeanFactory().registerSingleton("taskExecutor", executor);
    }
    context.refresh();
    return new Contender.Running(context.getBean(Service.class), context::close);
  }

  /** Switches the annotation on. */
  @Configuration
  @EnableAsync
  public static class Enabled {}
}
