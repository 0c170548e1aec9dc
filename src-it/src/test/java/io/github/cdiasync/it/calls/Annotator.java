package io.github.cdiasync.it.calls;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import java.util.concurrent.CompletableFuture;

/** Another extension, which makes a method asynchronous. */
public class Annotator implements Extension {
  @ApplicationScoped
  static class Unmarked {
    CompletableFuture<String> where() {
      return Threads.currentAsFuture();
    }
  }

  @Async("reports")
  interface Template {}

  void annotate(@Observes ProcessAnnotatedType<Unmarked> event) {
    event.configureAnnotatedType().add(Template.class.getAnnotation(Async.class));
  }
}
