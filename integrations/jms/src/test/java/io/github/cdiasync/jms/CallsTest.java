package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncMonitor;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.jms.DeliveryMode;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.logging.Level;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that go well. */
public class CallsTest {
  @RegisterExtension final Cluster cluster = new Cluster();
  final Probe probe = cluster.probe;

  @Retention(RetentionPolicy.RUNTIME)
  @InterceptorBinding
  @interface Watched {}

  @Watched
  @Interceptor
  @Priority(Interceptor.Priority.APPLICATION)
  static class Watcher {
    @Inject Probe probe;
    @Inject DurableCall call;

    @AroundInvoke
    Object watch(InvocationContext invocation) throws Exception {
      probe.saw("attempt " + call.attempt() + " on " + Thread.currentThread().getName());
      return invocation.proceed();
    }
  }

  @ApplicationScoped
  static class Mailer {
    @Inject Probe probe;
    @Inject Mailer self;

    @Async
    @Durable
    void send(String to) {
      probe.saw(to);
    }

    @Async("${executor:}")
    @Durable
    @Watched
    void watched() {
      probe.saw("body");
    }

    @Async
    @Durable
    void countDown(int from) {
      probe.saw(from);
      if (from > 0) {
        self.countDown(from - 1);
      }
    }

    @Async
    void inMemory(Object anything) {
      probe.saw(anything);
    }
  }

  @Test
  void runsOnTheMethodsExecutorThroughTheRemainingInterceptorsOnce() {
    cluster.set("executor.mail.max-threads", 2);
    cluster.set("method." + Mailer.class.getName() + ".watched.executor", "mail");
    var node = cluster.start(Mailer.class, Watcher.class);
    AsyncMonitor monitor = node.select(AsyncMonitor.class).get();

    node.select(Mailer.class).get().watched();

    assertThat(probe.next(2)).containsExactly("attempt 1 on cdi-async-mail-1", "body");
    assertThat(monitor.awaitIdle(java.time.Duration.ofSeconds(Probe.GUARD_SECONDS))).isTrue();
    cluster.stop();
    assertThat(probe.seen).isEmpty();
    cluster.assertHolds(cluster.queue, 0);
    assertThat(cluster.logged(Level.WARNING)).isEmpty();
  }

  @Test
  void brokerHasAPersistentMessageWhenTheCallReturns() throws Exception {
    cluster.sender(Mailer.class).send("ada");

    cluster.assertHolds(cluster.queue, 1);
    assertThat(cluster.broker.queue(cluster.queue).getConsumerCount()).isZero();
    var message = cluster.take(cluster.queue);
    assertThat(message.getJMSDeliveryMode()).isEqualTo(DeliveryMode.PERSISTENT);
    assertThat(message.getStringProperty("cdiAsyncMethod"))
        .isEqualTo(Mailer.class.getName() + ".send");
  }

  @Test
  void callOutlivesTheNodeThatMadeIt() {
    cluster.sender(Mailer.class).send("ada");
    cluster.stop();
    assertThat(probe.seen).isEmpty();

    cluster.start(Mailer.class);

    assertThat(probe.next()).isEqualTo("ada");
  }

  @Test
  void twoNodesRunEachCallOnceWhenNothingFails() {
    Mailer mailer = cluster.run(Mailer.class);
    cluster.start(Mailer.class);
    List<String> all = IntStream.range(0, 200).mapToObj(i -> "n" + i).toList();

    all.parallelStream().forEach(mailer::send);

    assertThat(probe.next(200)).containsExactlyInAnyOrderElementsOf(all);
    cluster.stop();
    assertThat(probe.seen).isEmpty();
    cluster.assertHolds(cluster.queue, 0);
  }

  @Test
  void callFromTheBodyIsSentAgain() {
    cluster.run(Mailer.class).countDown(2);

    assertThat(probe.next(3)).containsExactly(2, 1, 0);
    assertThat(cluster.broker.queue(cluster.queue).getMessagesAdded()).isEqualTo(3);
  }

  @Test
  void otherAsynchronousMethodsStayInMemory() {
    Object notJson = new Object();

    cluster.sender(Mailer.class).inMemory(notJson);

    assertThat(probe.next()).isSameAs(notJson);
  }

  @Test
  void argumentsOfAMegabyteTravelAndLargerOnesAreRefused() {
    Mailer mailer = cluster.run(Mailer.class);
    String largest = "é".repeat(512 * 1024 - 1); // Two bytes each, and two for the quotes.

    mailer.send(largest);

    assertThat(probe.next().equals(largest)).isTrue();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> mailer.send(largest + "x"))
        .withMessageContainingAll(
            "Mailer.send(String)", "1048577", "cdi-async.jms.max-argument-bytes")
        .withMessageNotContaining("é");
    assertThat(cluster.broker.queue(cluster.queue).getMessagesAdded()).isEqualTo(1);
  }

  @Test
  void durableCallSaysWhenThereIsNone() {
    DurableCall call = cluster.start(Mailer.class).select(DurableCall.class).get();

    assertThatIllegalStateException().isThrownBy(call::id).withMessageContaining("not running");
  }

  public record Parcel(String to) {}

  interface Handler<T> {
    @Async
    @Durable
    void handle(T one, List<? extends T> more);
  }

  @ApplicationScoped
  static class Overriding implements Handler<Parcel> {
    @Inject Probe probe;

    @Override
    public void handle(Parcel one, List<? extends Parcel> more) {
      probe.saw(List.of(one, more));
    }
  }

  abstract static class Base<T> {
    @Inject Probe probe;

    @Async
    @Durable
    public void handle(T one, List<T> more) {
      probe.saw(List.of(one, more));
    }
  }

  @ApplicationScoped
  static class Inheriting extends Base<Parcel> {}

  @Test
  void genericMethodsAreReadByTheBeansOwnTypes() {
    var node = cluster.start(Overriding.class, Inheriting.class);
    Handler<Parcel> handler = node.select(Overriding.class).get();
    Parcel parcel = new Parcel("ada");

    handler.handle(parcel, List.of(parcel));
    node.select(Inheriting.class).get().handle(parcel, List.of(parcel));

    assertThat(probe.next(2)).containsOnly(List.of(parcel, List.of(parcel)));
    assertThat(cluster.broker.queue(cluster.queue).getMessagesAdded()).isEqualTo(2);
  }

  abstract static class ShortLived {
    @Inject Probe probe;
    private boolean ran;

    @Async
    @Durable
    public void work() {
      ran = true;
    }

    @PreDestroy
    void destroyed() {
      if (ran) {
        probe.saw("destroyed after its call");
      }
    }
  }

  @Dependent
  static class Fresh extends ShortLived {}

  @RequestScoped
  static class OfARequest extends ShortLived {}

  @Test
  void shortLivedBeansLastAsLongAsTheirCall() {
    var node = cluster.start(Fresh.class, OfARequest.class);
    RequestContextController request = node.select(RequestContextController.class).get();

    node.select(Fresh.class).get().work();
    request.activate();
    node.select(OfARequest.class).get().work();
    request.deactivate();

    assertThat(probe.next(2)).containsOnly("destroyed after its call");
  }

  private static List<Thread> consumers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("cdi-async-jms-\\d+"))
        .toList();
  }

  @ApplicationScoped
  static class Migration {
    void migrate(@Observes Startup event, Mailer mailer, Probe probe) {
      mailer.send("sent at the start");
      probe.saw(consumers());
    }
  }

  @Test
  void startupObserversCanSendAndFinishBeforeAnyCallIsTaken() {
    List<Thread> ofEarlierTests = consumers();

    cluster.start(Mailer.class, Migration.class);

    assertThat(probe.next()).asInstanceOf(LIST).isSubsetOf(ofEarlierTests);
    assertThat(probe.next()).isEqualTo("sent at the start");
  }

  @ApplicationScoped
  static class Listener {
    @Async
    @Durable
    void on(@Observes Parcel parcel) {
      probe.saw(parcel);
    }

    @Inject Probe probe;
  }

  @Test
  void observerMethodCanBeDurable() {
    cluster.start(Listener.class).getBeanManager().getEvent().fire(new Parcel("ada"));

    assertThat(probe.next()).isEqualTo(new Parcel("ada"));
    assertThat(cluster.broker.queue(cluster.queue).getMessagesAdded()).isEqualTo(1);
  }
}
