package io.github.cdiasync.junit;

import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** The examples in the manual. */
@EnableAutoWeld
@AsyncTest(executors = "mail")
class MailerTest {
  @Inject Mailer mailer;
  @Inject Outbox outbox;
  @Inject AsyncTestControl calls;

  @Test
  void sendsTheMail() {
    mailer.send("ada@example.com");
    calls.awaitIdle();

    assertThat(outbox.sent()).containsExactly("ada@example.com");
  }

  @Test
  void reportsABadAddress() {
    mailer.send("nobody");

    AsyncFailure failure = calls.expectFailure(IllegalArgumentException.class);
    assertThat(failure.call().arguments()).containsExactly("nobody");
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void sendsNothingUntilTheCommit() {
    calls.begin();
    mailer.send("ada@example.com");
    calls.rollback();

    calls.begin();
    mailer.send("grace@example.com");
    calls.commit();

    calls.runNext();
    assertThat(outbox.sent()).containsExactly("grace@example.com");
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void givesUpAfterTenMinutes() {
    mailer.send("ada@example.com");
    calls.advanceTime(Duration.ofMinutes(10));

    calls.expectFailure(TimeoutException.class);
    assertThat(outbox.sent()).isEmpty();
  }

  @ApplicationScoped
  static class Mailer {
    @Inject Outbox outbox;

    @Async(value = "mail", afterCommit = true, timeout = "10m")
    void send(String address) {
      if (!address.contains("@")) {
        throw new IllegalArgumentException("Not an address");
      }
      outbox.sent().add(address);
    }
  }

  @ApplicationScoped
  static class Outbox {
    private final List<String> sent = new CopyOnWriteArrayList<>();

    List<String> sent() {
      return sent;
    }
  }
}
