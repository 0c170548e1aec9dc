package io.github.cdiasync.it.lifecycle;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.RejectedExecutionException;

/** A mistake: a name in the module's own namespace that nothing binds. */
@ApplicationScoped
class ModuleTypo {
  @Async("java:comp/env/concurrent/mial")
  void send() {}

  static void assertCallIsRefusedIn(App module) throws Exception {
    module.run(
        ModuleTypo.class,
        bean ->
            assertThatThrownBy(bean::send)
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessageContaining("java:comp/env/concurrent/mial"));
  }
}
