package io.github.cdiasync.junit;

import static io.github.cdiasync.junit.AsyncTest.Mode.INLINE;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** The recipes in the manual. */
@EnableAutoWeld
@AsyncTest
class RecipesTest {
  @Inject AsyncTestControl calls;
  @Inject Outside outside;
  @Inject Shipping shipping;
  @Inject Statements statements;
  @Inject Search search;
  @Inject Reminders reminders;
  @Inject Books books;
  @Inject Event<OrderEvent> events;

  @ApplicationScoped
  static class Shipping {
    @Inject Outside partner;
    @Inject CurrentCall call;

    @Async(rateLimit = "10/s", runTimeout = "30s")
    @Async.Retry(
        maxAttempts = 5,
        delay = "2s",
        retryOn = {IOException.class, TimeoutException.class})
    public void book(long orderId) throws IOException {
      partner.book(
          orderId, call.id()); // The same id each time, so the partner can ignore a repeat.
    }
  }

  @Test
  void booksAlthoughThePartnerFailsTwice() throws IOException {
    outside.failNext(2);

    shipping.book(7);

    calls.awaitIdle(); // Skips the waits between the attempts.
    assertThat(outside.done()).containsExactly("booked 7");
  }

  public record OrderEvent(long customerId, String text) {}

  @ApplicationScoped
  static class Statements {
    @Inject Outside statement;

    @Async(afterCommit = true)
    @Async.Retry
    public void on(@Observes @Async.Key("customerId") OrderEvent event) throws IOException {
      statement.append(event.text());
    }
  }

  @Test
  void keepsEachCustomersEventsInOrderThroughARetry() {
    outside.failNext(1);

    events.fire(new OrderEvent(1, "placed"));
    events.fire(new OrderEvent(1, "paid"));

    calls.awaitIdle();
    assertThat(outside.done()).containsExactly("placed", "paid");
  }

  @ApplicationScoped
  static class Search {
    @Inject Outside index;

    @Async(whenBusy = Async.WhenBusy.REPLACE, delay = "2s")
    public void reindex(@Async.Key String documentId, int version) {
      index.put(documentId, version);
    }
  }

  @Test
  void indexesOnlyTheLatestVersion() {
    search.reindex("a", 1);
    search.reindex("a", 2);

    calls.advanceTime(Duration.ofSeconds(2));

    calls.awaitIdle();
    assertThat(outside.done()).containsExactly("a 2");
  }

  @ApplicationScoped
  static class Reminders {
    @Inject Outside mail;

    @Async
    public CompletableFuture<Void> remind(long orderId, @Async.At Instant when) {
      mail.send("Please pay order " + orderId);
      return completedFuture(null);
    }
  }

  @Test
  void remindsAfterThreeDaysUnlessPaid() {
    Instant inThreeDays = Instant.now().plus(Duration.ofDays(3));
    reminders.remind(7, inThreeDays);
    reminders.remind(8, inThreeDays).cancel(false); // Order 8 was paid.

    calls.advanceTime(Duration.ofDays(3));

    calls.awaitIdle();
    assertThat(outside.done()).containsExactly("Please pay order 7");
  }

  @ApplicationScoped
  static class Books {
    @Inject Outside ledger;

    @Async.Schedule(cron = "${books.cron:0 30 2 * * *}", zone = "Europe/Berlin")
    public void closeTheDay() {
      ledger.close();
    }
  }

  @Test
  @AsyncTest(mode = INLINE)
  void closesTheBooksEachNight() {
    calls.advanceTime(Duration.ofHours(25));

    assertThat(outside.closings()).isBetween(1, 2);
  }

  /** Stands for the systems that the recipes talk to. */
  @ApplicationScoped
  static class Outside {
    private final List<String> done = new CopyOnWriteArrayList<>();
    private final AtomicInteger failures = new AtomicInteger();
    private final AtomicInteger closings = new AtomicInteger();

    void failNext(int count) {
      failures.set(count);
    }

    void book(long orderId, String requestId) throws IOException {
      append("booked " + orderId);
    }

    void append(String text) throws IOException {
      if (failures.getAndDecrement() > 0) {
        throw new IOException("unavailable");
      }
      done.add(text);
    }

    void put(String id, int version) {
      done.add(id + " " + version);
    }

    void send(String text) {
      done.add(text);
    }

    void close() {
      closings.incrementAndGet();
    }

    int closings() {
      return closings.get();
    }

    List<String> done() {
      return done;
    }
  }
}
