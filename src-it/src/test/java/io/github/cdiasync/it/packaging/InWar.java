package io.github.cdiasync.it.packaging;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Jndi;
import jakarta.enterprise.concurrent.ManageableThread;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import javax.naming.NamingException;

/** A bean that both WARs of the EAR have, each its own copy. */
@ApplicationScoped
class InWar {
  @Inject InLibrary shared;

  @Async
  CompletableFuture<String> onDefault() throws NamingException {
    return completedFuture(module());
  }

  @Async("java:comp/DefaultManagedExecutorService")
  CompletableFuture<String> onComponentName() throws NamingException {
    return completedFuture(module());
  }

  @Async("pool")
  CompletableFuture<String> onPool() throws NamingException {
    return completedFuture(module());
  }

  InLibrary shared() {
    return shared;
  }

  static void assertCallsStayIn(App module, String name) throws Exception {
    module.run(
        InWar.class,
        bean -> {
          assertThat(result(bean.onDefault())).isEqualTo(name);
          assertThat(result(bean.onComponentName())).isEqualTo(name);
          assertThat(result(bean.onPool())).isEqualTo(name);
          assertThat(result(bean.shared().thread())).contains("mail");
        });
  }

  private static String module() throws NamingException {
    assertThat(Thread.currentThread()).isInstanceOf(ManageableThread.class);
    assertThat(Thread.currentThread().getContextClassLoader())
        .isSameAs(InWar.class.getClassLoader());
    return Jndi.lookUp("java:module/ModuleName", String.class);
  }
}
