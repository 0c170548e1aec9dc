package io.github.cdiasync.it.lifecycle;

import static io.github.cdiasync.it.harness.Await.result;

import io.github.cdiasync.it.harness.App;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.concurrent.CompletableFuture;

/** A transactional bean that knows nothing of cdi-async. */
@ApplicationScoped
class Bystander {
  @Transactional
  public CompletableFuture<String> answer() {
    return CompletableFuture.completedFuture("undisturbed");
  }

  static String answerIn(App module) throws Exception {
    return module.call(Bystander.class, bean -> result(bean.answer()));
  }
}
