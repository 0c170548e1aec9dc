package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The container lets a session's bean inject our executors, so they must go with the session. */
class PassivationTest {
  @RegisterExtension final App app = new App();

  @SessionScoped
  @SuppressWarnings("serial")
  static class Basket implements Serializable {
    @Inject
    @Named("mail")
    ManagedExecutorService mail;

    @Inject ManagedExecutorService unnamed;
    @Inject ContextService contexts;
  }

  @Test
  void injectedExecutorsComeBackWithTheirBean() throws Exception {
    BeanManager beans =
        app.set("executor.mail.max-threads", "1").start(Basket.class).container().getBeanManager();
    Bean<?> bean = beans.resolve(beans.getBeans(Basket.class));
    Basket basket = (Basket) bean.create(beans.createCreationalContext(null));
    Basket copy = Copies.of(basket);

    assertThat(copy.mail).isSameAs(basket.mail);
    assertThat(resultOf(copy.mail.submit(Work::thread))).startsWith("cdi-async-mail-");
    assertThat(resultOf(copy.unnamed.submit(Work::thread))).startsWith("cdi-async-default-");
    assertThat(copy.contexts.contextualSupplier(() -> "ran").get()).isEqualTo("ran");
  }
}
