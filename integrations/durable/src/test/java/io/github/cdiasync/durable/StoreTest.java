package io.github.cdiasync.durable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.durable.internal.delivery.Disposition;
import io.github.cdiasync.durable.internal.delivery.Disposition.Kind;
import io.github.cdiasync.durable.internal.delivery.TakenCall;
import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What any store can count on, on a class path with no messaging API. */
class StoreTest {
  @Singleton
  static class Mailer {
    final List<String> sent = new CopyOnWriteArrayList<>();
    final List<AsyncFailure> failures = new CopyOnWriteArrayList<>();

    @Async
    @QueueStore.Stored(name = "send")
    void send(String to) {
      if (to.isEmpty()) {
        throw new IllegalArgumentException("no address");
      }
      sent.add(to);
    }

    void on(@Observes AsyncFailure failure) {
      failures.add(failure);
    }
  }

  final WeldContainer container =
      new Weld()
          .disableDiscovery()
          .skipShutdownHook()
          .addExtension(new AsyncExtension())
          .addBeanClass(Mailer.class)
          .initialize();
  final QueueStore store = container.select(QueueStore.class).get();
  final Mailer mailer = container.select(Mailer.class).get();

  @AfterEach
  void stop() {
    if (container.isRunning()) {
      container.close();
    }
  }

  private String stored(String to) {
    mailer.send(to);
    return store.texts.remove();
  }

  @Test
  void storeIsCalledInTheOrderOfItsInterface() {
    container.close();

    assertThat(store.steps.stream().distinct())
        .containsExactly(
            "configure", "check", "open", "connect [send]", "start", "stopTaking", "close");
  }

  @Test
  void callRunsOnlyWhenItIsDeliveredAndIsNotStoredAgain() {
    String text = stored("ada");
    assertThat(mailer.sent).isEmpty();

    assertThat(store.deliver(text, 1, 0).kind()).isEqualTo(Kind.DONE);

    assertThat(mailer.sent).containsExactly("ada");
    assertThat(store.texts).isEmpty();
  }

  @Test
  void failureIsARetryByTheStoresSettings() {
    Disposition second = store.deliver(stored(""), 2, 0);
    second.onStored().run();

    assertThat(second.kind()).isEqualTo(Kind.RETRY);
    assertThat(second.attempt()).isEqualTo(3);
    assertThat(second.delay()).hasSeconds(2);
    assertThat(mailer.failures).isEmpty();
  }

  @Test
  void lastFailureFiresItsEventOnlyOnceTheDeadLetterIsStored() {
    Disposition last = store.deliver(stored(""), 3, 0);

    assertThat(last.kind()).isEqualTo(Kind.DEAD_LETTER);
    assertThat(last.reason()).startsWith("failed: attempt 3").endsWith("no address");
    assertThat(mailer.failures).isEmpty();
    last.onStored().run();
    assertThat(mailer.failures)
        .singleElement()
        .extracting(event -> event.call().arguments())
        .isEqualTo(List.of(""));
  }

  @Test
  void callThatIsCutOffTooOftenDoesNotRun() {
    Disposition disposition = store.deliver(stored("ada"), 1, TakenCall.MOST_CUT_OFFS);

    assertThat(disposition.kind()).isEqualTo(Kind.DEAD_LETTER);
    assertThat(mailer.sent).isEmpty();
  }

  @Test
  void malformedTextIsADeadLetterAndAnUnknownMethodIsLeftToTheStore() {
    String unknown = stored("ada").replace("send", "post");

    assertThat(store.deliver("{", 1, 0).reason()).startsWith("malformed:");
    assertThat(store.deliver(unknown, 1, 0).kind()).isEqualTo(Kind.UNKNOWN);
  }

  @Test
  void refusalOfALargeCallNamesTheStoresSetting() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mailer.send("x".repeat(100)))
        .withMessageContaining("size.key allows 100");
    assertThat(store.texts).isEmpty();
  }
}
