package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Default;
import jakarta.transaction.TransactionScoped;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.io.Serializable;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** An asynchronous observer that would hear the scope events of its own call draws a warning. */
class EndlessObserversTest {
  @RegisterExtension final App app = new App();

  @ApplicationScoped
  @Async
  @Transactional
  static class Endless {
    void text(@Observes String event) {}

    void anyText(@Observes @Any CharSequence event) {}

    void comparable(@Observes Comparable<String> event) {}

    void serializable(@Observes Serializable event) {}

    void ended(@Observes @Destroyed(TransactionScoped.class) Object event) {}

    @Transactional(TxType.NOT_SUPPORTED)
    void everything(@Observes Object event) {}
  }

  private List<String> blamedMethods() {
    return app.set("strict", "all")
        .failToStart(Endless.class)
        .lines()
        .filter(line -> line.contains("CDIASYNC-218"))
        .map(line -> line.replaceFirst(".*Endless\\.(\\w+)\\(.*", "$1"))
        .toList();
  }

  @Test
  void eachObserverThatMatchesAScopeEventIsNamed() {
    assertThat(blamedMethods())
        .containsExactly("anyText", "comparable", "ended", "everything", "serializable", "text");
  }

  @Test
  void callWithNoRequestContextFiresNoEventOfIt() {
    app.set("request-context", "false");

    assertThat(blamedMethods()).contains("text").doesNotContain("everything");
  }

  @ApplicationScoped
  @Async
  @Transactional
  static class Finite {
    void qualified(@Observes @Mail String event) {}

    void firedPlainly(@Observes @Default String event) {}

    void ownType(@Observes Long event) {}

    void fireAsync(@ObservesAsync String event) {}

    void once(@Observes @Initialized(ApplicationScoped.class) Object event) {}

    @Transactional(TxType.SUPPORTS)
    void noTransaction(@Observes String event) {}
  }

  @Test
  void otherObserversAreNotBlamed() {
    app.start(Finite.class);

    assertThat(app.logs.warnings()).isEmpty();
  }
}
