package io.github.cdiasync.it.durable;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.jms.Durable;
import io.github.cdiasync.jms.DurableCall;
import jakarta.annotation.Resource;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.jms.JMSContext;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.Transactional;
import jakarta.transaction.UserTransaction;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Durable calls through the server's own broker, with no setting but a short retry delay. */
@InContainer
@Needs(BROKER)
public class DurableIT {
  public record Parcel(String to, LocalDate due, List<Integer> weights) {}

  @ApplicationScoped
  static class Depot {
    @Inject DurableCall call;
    @Inject Stock stock;
    @Inject Depot self;
    @Resource TransactionSynchronizationRegistry registry;

    private final CountDownLatch together = new CountDownLatch(4);
    private volatile boolean broken;

    @Async("mail")
    @Durable
    void ship(Parcel parcel) {
      Journal.write("thread " + Thread.currentThread().getName());
      Journal.write("transaction " + registry.getTransactionKey());
      Journal.write("shipped " + parcel);
    }

    @Async
    @Durable
    void note(String text) {
      Journal.write("noted " + text);
    }

    @Async
    @Durable
    void count(String label) throws SQLException {
      Journal.write("counted " + label + " " + stock.items());
    }

    @Async("mail")
    @Durable
    void meet(int number) {
      together.countDown();
      Await.await(together);
      Journal.write("met " + number);
    }

    @Async
    @Durable(maxAttempts = 3)
    void weigh(String item) {
      Journal.write("attempt " + call.attempt() + " " + call.id());
      if (broken) {
        throw new IllegalStateException("The scales are broken");
      }
      Journal.write("weighed " + item);
    }

    /** The body returns each time, but its first transaction fails as it commits. */
    @Async
    @Durable
    @Transactional
    void receive(String item) throws SQLException {
      int attempt = call.attempt();
      stock.add(item + " " + attempt);
      self.count("after attempt " + attempt);
      registry.registerInterposedSynchronization(
          new Synchronization() {
            @Override
            public void beforeCompletion() {
              if (attempt == 1) {
                throw new IllegalStateException("A deferred constraint fails");
              }
            }

            @Override
            public void afterCompletion(int status) {}
          });
    }

    void setBroken(boolean broken) {
      this.broken = broken;
    }

    void onFailure(@Observes AsyncFailure failure) {
      Journal.write(
          "failure " + call.attempt() + " " + call.id() + " " + failure.cause().getMessage());
      failure.markHandled();
    }
  }

  @Inject Depot depot;
  @Inject Stock stock;
  @Inject Storekeeper storekeeper;
  @Inject Courier courier;
  @Inject Broker broker;
  @Inject UserTransaction transaction;

  @BeforeEach
  void emptyTheTable() throws SQLException {
    stock.reset();
  }

  @Test
  void runsOnItsExecutorOutsideTheConsumersTransaction() throws Exception {
    var parcel = new Parcel("Zoë", LocalDate.of(2027, 1, 31), List.of(3, 5));

    depot.ship(parcel);

    assertThat(awaitLines("shipped ", 1)).containsExactly(parcel.toString());
    assertThat(Journal.after("thread ")).singleElement().asString().contains("mail");
    assertThat(Journal.after("transaction ")).containsExactly("null");
  }

  @Test
  void callsOfOneTransactionRunSideBySide() throws Exception {
    transaction.begin();
    IntStream.range(0, 4).forEach(depot::meet);
    transaction.commit();

    assertThat(awaitLines("met ", 4)).containsExactlyInAnyOrder("0", "1", "2", "3");
    assertThat(Journal.lines()).hasSize(4);
  }

  /** On Payara, consumers that share one captured context end each other's transactions. */
  @Test
  void busyConsumersRunEachCallOnce() throws Exception {
    List<String> numbers = IntStream.range(0, 300).mapToObj(Integer::toString).toList();

    numbers.forEach(number -> depot.note("number " + number));

    awaitLines("noted number ", numbers.size());
    awaitEmptyQueue();
    assertThat(Journal.after("noted number ")).containsExactlyInAnyOrderElementsOf(numbers);
  }

  @Test
  void rolledBackCallNeverRunsAndCommittedOneSeesItsRows() throws Exception {
    transaction.begin();
    depot.count("rolled back");
    stock.add("anvil");
    transaction.rollback();

    transaction.begin();
    depot.count("committed");
    stock.add("bolt");
    transaction.commit();

    awaitLines("counted ", 1);
    awaitEmptyQueue();
    assertThat(Journal.after("counted ")).containsExactly("committed [bolt]");
  }

  @Test
  void callIsSentWithATransactionOfTheEjbContainer() throws Exception {
    storekeeper.countAndAdd("nail");

    assertThat(awaitLines("counted ", 1)).containsExactly("for an EJB [nail]");
  }

  /** Payara commits a transaction in another way once it has an XA resource. */
  @Test
  void callJoinsATransactionThatAlreadyUsesTheBroker() throws Exception {
    transaction.begin();
    broker.send(jms -> jms.createTextMessage("stray"));
    depot.note("joined");
    transaction.commit();

    assertThat(awaitLines("noted ", 1)).containsExactly("joined");
    assertThat(broker.takeDeadLetter().body()).isEqualTo("stray");
  }

  @Test
  void interruptedCallerSendsEachCallOnceAndKeepsTheFlag() throws Exception {
    boolean kept;
    try {
      Thread.currentThread().interrupt();
      depot.note("interrupted alone");
      transaction.begin();
      depot.note("interrupted in a transaction");
      transaction.commit();
    } finally {
      kept = Thread.interrupted();
    }

    assertThat(kept).isTrue();
    awaitLines("noted interrupted ", 2);
    awaitEmptyQueue();
    assertThat(Journal.after("noted interrupted "))
        .containsExactlyInAnyOrder("alone", "in a transaction");
  }

  @Test
  void callIsAcknowledgedOnlyAfterItsOwnTransactionCommits() throws Exception {
    depot.receive("crate");

    awaitLines("counted ", 1);
    awaitEmptyQueue();
    assertThat(Journal.after("counted ")).containsExactly("after attempt 2 [crate 2]");
    assertThat(Journal.after("failure ")).isEmpty();
  }

  @Test
  void failingCallIsRetriedThenDeadLetteredWithOneFailureAndCanBeReplayed() throws Exception {
    depot.setBroken(true);

    depot.weigh("sack");

    awaitLines("failure ", 1);
    awaitEmptyQueue();
    String id = Journal.after("attempt 1 ").get(0);
    assertThat(Journal.after("attempt ")).containsExactly("1 " + id, "2 " + id, "3 " + id);
    assertThat(Journal.after("failure ")).containsExactly("3 " + id + " The scales are broken");
    Await.until("a dead letter", () -> !broker.waiting(Broker.DEAD_LETTERS).isEmpty());
    assertThat(broker.waiting(Broker.DEAD_LETTERS)).singleElement().asString().contains(id, "sack");

    depot.setBroken(false);
    broker.replay();

    assertThat(awaitLines("weighed ", 1)).containsExactly("sack");
    assertThat(Journal.after("attempt ")).last().isEqualTo("1 " + id);
  }

  @Test
  void malformedMessageIsDeadLetteredAndBlocksNothing() throws Exception {
    assertDeadLetter("{\"format\":1,", jms -> jms.createTextMessage("{\"format\":1,"));
    awaitEmptyQueue();
  }

  @Test
  void messageThatIsNotTextIsDeadLettered() throws Exception {
    assertDeadLetter(null, JMSContext::createMessage);
    assertDeadLetter(
        new byte[] {1, 2},
        jms -> {
          var message = jms.createBytesMessage();
          message.writeBytes(new byte[] {1, 2});
          return message;
        });
    assertDeadLetter(
        Map.of("weight", 3),
        jms -> {
          var message = jms.createMapMessage();
          message.setInt("weight", 3);
          return message;
        });
    assertDeadLetter(
        List.of("sack", 3),
        jms -> {
          var message = jms.createStreamMessage();
          message.writeString("sack");
          message.writeInt(3);
          return message;
        });
    assertDeadLetter(
        Platform.current().isLikeGlassFish() ? null : 3L, jms -> jms.createObjectMessage(3L));
    awaitEmptyQueue();
  }

  private void assertDeadLetter(Object body, Broker.Maker message) throws Exception {
    broker.send(message);

    Broker.DeadLetter dead = broker.takeDeadLetter();
    assertThat(dead.body()).isEqualTo(body);
    assertThat(dead.reason()).startsWith("malformed:");
  }

  /** Whatever was sent earlier has been taken once a later call has run. */
  private void awaitEmptyQueue() throws Exception {
    depot.note("last");
    awaitLines("noted last", 1);
    Await.until("an empty queue", () -> broker.waiting(Broker.CALLS).isEmpty());
  }

  private static List<String> awaitLines(String prefix, int count) throws Exception {
    Await.until(count + " times " + prefix, () -> Journal.after(prefix).size() >= count);
    return Journal.after(prefix);
  }

  @Test
  void sessionBeanSendsAtTheCommitAndItsRefusalDoomsNothing() throws Exception {
    transaction.begin();
    courier.carry("rolled back");
    transaction.rollback();
    transaction.begin();
    assertThatThrownBy(() -> courier.carry("x".repeat(2_000_000)))
        .isInstanceOf(IllegalArgumentException.class);
    courier.carry("committed");
    transaction.commit();

    Await.until("the call", () -> !Journal.after("carried ").isEmpty());
    assertThat(Journal.after("carried ")).containsExactly("committed in a transaction");
  }
}
