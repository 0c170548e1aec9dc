package io.github.cdiasync.benchmarks;

import io.smallrye.config.inject.ConfigExtension;
import io.smallrye.faulttolerance.AsyncExecutorProvider;
import io.smallrye.faulttolerance.FaultToleranceExtension;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Alternative;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.function.Supplier;
import org.eclipse.microprofile.faulttolerance.Asynchronous;
import org.jspecify.annotations.Nullable;

/** SmallRye Fault Tolerance, which gives each call a request context too. */
@ApplicationScoped
public class OnSmallRye {

  @Asynchronous
  public CompletionStage<String> call(Supplier<CompletableFuture<String>> body) {
    return body.get();
  }

  static Contender.Running start(@Nullable ExecutorService executor) {
    return Contender.onWeld(
        executor,
        weld -> {
          weld.addExtensions(new FaultToleranceExtension(), new ConfigExtension())
              .addBeanClasses(OnSmallRye.class, AsService.class);
          if (executor != null) {
            weld.addBeanClasses(GivenExecutor.class);
          }
        });
  }

  /** Its annotation does not allow CompletableFuture as the return type. */
  public static class AsService implements Service {
    private final OnSmallRye bean;

    @Inject
    AsService(OnSmallRye bean) {
      this.bean = bean;
    }

    @Override
    public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
      return bean.call(body).toCompletableFuture();
    }
  }

  /** The documented way to give it an executor. */
  @Alternative
  @Priority(1)
  public static class GivenExecutor implements AsyncExecutorProvider {
    private final ExecutorService executor;

    @Inject
    GivenExecutor(ExecutorService executor) {
      this.executor = executor;
    }

    @Override
    public ExecutorService get() {
      return executor;
    }
  }
}
