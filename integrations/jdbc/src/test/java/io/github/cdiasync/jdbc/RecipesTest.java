package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.CurrentCall;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** The order service of the manual's recipes. */
@EnableAutoWeld
@AsyncTest
class RecipesTest {
  @Inject AsyncTestControl calls;
  @Inject Outside outside;
  @Inject Confirmations confirmations;
  @Inject Event<OrderEvent> events;
  @Inject Statements statements;
  @Inject Shipping shipping;
  @Inject Reminders reminders;
  @Inject Books books;
  @Inject Exports exports;

  @ApplicationScoped // or @Stateless
  static class Confirmations {
    @Inject Outside mail;

    @Async.Durable
    public void confirm(long orderId) throws IOException {
      mail.send("Thank you for order " + orderId);
    }
  }

  @Test
  void mailIsSentOnlyAfterACommit() throws IOException {
    calls.begin();
    confirmations.confirm(1);
    calls.rollback();
    calls.begin();
    confirmations.confirm(2);
    calls.commit();
    calls.awaitIdle();

    assertThat(outside.sent()).containsExactly("Thank you for order 2");
  }

  public record OrderEvent(long customerId, String text) {}

  @ApplicationScoped
  static class Statements {
    @Inject Outside statement;

    @Async.Durable
    public void on(@Observes @Async.Key("customerId") OrderEvent event) throws IOException {
      statement.send(event.text());
    }
  }

  @Test
  void eventsKeepTheirOrderThroughARetry() {
    outside.failNext(1);
    events.fire(new OrderEvent(7, "placed"));
    events.fire(new OrderEvent(7, "paid"));
    calls.awaitIdle();

    assertThat(outside.sent()).containsExactly("placed", "paid");
  }

  @ApplicationScoped
  static class Shipping {
    @Inject Outside partner;
    @Inject CurrentCall call;

    @Async(rateLimit = "10/s", runTimeout = "30s")
    @Async.Durable
    @Async.Retry(maxAttempts = 8, delay = "5s", abortOn = IllegalArgumentException.class)
    public void book(long orderId) throws IOException {
      partner.send("Ship order " + orderId + ", request " + call.id());
    }
  }

  @Test
  void partnerIsTriedAgain() throws IOException {
    outside.failNext(7);
    shipping.book(3);
    calls.awaitIdle();

    assertThat(outside.sent()).singleElement().asString().startsWith("Ship order 3, request ");
  }

  @ApplicationScoped
  static class Reminders {
    @Inject Outside mail;
    @Inject AsyncAdmin admin;

    @Async(delay = "3d")
    @Async.Durable
    public void remind(@Async.Key long orderId) throws IOException {
      mail.send("Please pay order " + orderId);
    }

    @Async.Durable
    public void paid(long orderId) {
      admin.cancel(CallQuery.of(Reminders.class, "remind").withKey(orderId));
    }
  }

  @Test
  void paymentCancelsTheReminder() throws IOException {
    reminders.remind(4);
    reminders.remind(5);
    reminders.paid(5);
    calls.awaitIdle();
    calls.advanceTime(Duration.ofDays(3));
    calls.awaitIdle();

    assertThat(outside.sent()).contains("Please pay order 4").doesNotContain("Please pay order 5");
  }

  @ApplicationScoped
  static class Books {
    @Inject Outside ledger;

    @Async.Durable
    @Async.Schedule(cron = "0 30 2 * * *", zone = "Europe/Berlin")
    public void closeTheDay() throws IOException {
      ledger.send("Close the day");
    }
  }

  @Test
  void dayIsClosedEachNight() {
    calls.advanceTime(Duration.ofHours(25));
    calls.awaitIdle();

    assertThat(outside.sent()).containsOnly("Close the day");
  }

  @ApplicationScoped
  static class Exports {
    @Inject Outside file;
    @Inject CurrentCall call;
    @Inject AsyncAdmin admin;

    @Async.Durable
    public void export(@Async.Key String exportId, int pages) throws IOException {
      for (int page = 1; page <= pages; page++) {
        file.send("Page " + page);
        call.progress(page, pages);
      }
    }

    public Optional<CallInfo.Progress> progressOf(String exportId) {
      CallQuery query = CallQuery.of(Exports.class, "export").withKey(exportId);
      return admin.find(query, 1, null).calls().stream().findFirst().flatMap(CallInfo::progress);
    }
  }

  @Test
  void exportShowsItsProgress() throws IOException {
    List<Optional<CallInfo.Progress>> seen = new CopyOnWriteArrayList<>();
    outside.beforeEach(() -> seen.add(exports.progressOf("march")));
    exports.export("march", 2);
    calls.awaitIdle();

    assertThat(seen).containsExactly(Optional.empty(), Optional.of(new CallInfo.Progress(1, 2)));
    assertThat(exports.progressOf("march")).isEmpty();
  }

  /** Stands for the systems that the recipes talk to. */
  @ApplicationScoped
  static class Outside {
    private final List<String> sent = new CopyOnWriteArrayList<>();
    private final AtomicInteger failures = new AtomicInteger();
    private volatile Runnable before = () -> {};

    void failNext(int count) {
      failures.set(count);
    }

    void beforeEach(Runnable action) {
      before = action;
    }

    void send(String text) throws IOException {
      before.run();
      if (failures.getAndDecrement() > 0) {
        throw new IOException("unavailable");
      }
      sent.add(text);
    }

    List<String> sent() {
      return sent;
    }
  }
}
