package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import jakarta.jms.TemporaryQueue;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tries what consumers need of the broker, and warns of each thing that is missing. */
record FeatureProbe(Broker broker, Report report) {
  private static final Subject SUBJECT = Subject.of("the broker for @Durable methods");
  private static final Duration TRIAL_DELAY = Duration.ofMillis(500);
  private static final long ANSWER_MILLIS = 5000;

  Features run(boolean needsSelectors) {
    checkClientSettings();
    boolean classic = broker.product() == Product.ACTIVEMQ_CLASSIC;
    return new Features(
        broker.onServer
            || works(
                Session.SESSION_TRANSACTED,
                Link::commit,
                "it has no transacted sessions, so this node only sends calls and runs none",
                "Use a broker and a connection factory that have them"),
        !needsSelectors
            || works(
                Session.AUTO_ACKNOWLEDGE,
                this::select,
                "it has no message selectors, so all methods share the consumers, and a busy"
                    + " executor holds up the others",
                "Switch selectors on, or give all durable methods one executor and limit"),
        works(
            Session.AUTO_ACKNOWLEDGE,
            classic ? FeatureProbe::schedule : FeatureProbe::delay,
            "it cannot delay a message, so each retry holds a consumer while it waits",
            classic
                ? "Set schedulerSupport=\"true\" on the broker, and let this user create temporary"
                    + " queues"
                : "Switch delivery delays on, or raise cdi-async.jms.consumers"));
  }

  /** A broker that is lost during a trial is unreachable, and does not lack the feature. */
  private boolean works(int sessionMode, Trial trial, String lack, String fix) {
    try (Link link = broker.open(sessionMode)) {
      trial.run(link);
      return true;
    } catch (JMSException | RuntimeException failure) {
      broker.probe();
      warn(lack + " (" + failure + ")", fix);
      return false;
    }
  }

  /** The connection is not started, and the selector matches nothing, so no call is taken. */
  private void select(Link link) throws JMSException {
    String none = Letter.METHOD + " IS NULL AND " + Letter.METHOD + " IN ('none')";
    link.session.createConsumer(broker.calls.in(link), none).close();
  }

  private static void delay(Link link) throws JMSException {
    try (MessageProducer producer = link.session.createProducer(null)) {
      producer.setDeliveryDelay(TRIAL_DELAY.toMillis());
    }
  }

  /** With its scheduler off, ActiveMQ Classic ignores a delay and says nothing. */
  private static void schedule(Link link) throws JMSException {
    TemporaryQueue queue = link.session.createTemporaryQueue();
    link.send(queue, new Letter("delayed", Map.of(), 0), TRIAL_DELAY);
    link.send(queue, new Letter("prompt", Map.of(), 0), Duration.ZERO);
    link.commit();
    link.connection.start();
    try (MessageConsumer consumer = link.session.createConsumer(queue)) {
      Message first = consumer.receive(ANSWER_MILLIS);
      if (first == null || !"prompt".equals(Received.read(first).letter().text())) {
        throw new JMSException("A delayed message did not wait");
      }
      consumer.receive(ANSWER_MILLIS); // The broker would log an error if its queue had gone.
      link.commit();
    }
  }

  /** No standard method tells these. */
  private void checkClientSettings() {
    String prefetches =
        "the connection factory fetches messages ahead, so calls can wait behind a slow one while"
            + " other consumers are idle";
    if (setting("getConsumerWindowSize").orElse(0) != 0) {
      warn(prefetches, "Add consumerWindowSize=0 to its URL");
    }
    if (setting("getPrefetchPolicy", "getQueuePrefetch").orElse(0) != 0) {
      warn(prefetches, "Add jms.prefetchPolicy.queuePrefetch=0 to its URL");
    }
    int redeliveries = setting("getRedeliveryPolicy", "getMaximumRedeliveries").orElse(-1);
    if (redeliveries >= 0 && redeliveries < Letter.MOST_CUT_OFFS) {
      warn(
          "the connection factory gives up on a message after "
              + redeliveries
              + " redeliveries, and no AsyncFailure is fired then",
          "Add jms.redeliveryPolicy.maximumRedeliveries=-1 to its URL");
    }
  }

  private Optional<Integer> setting(String... getters) {
    @Nullable Object value = broker.factory();
    try {
      for (String getter : getters) {
        value = value == null ? null : value.getClass().getMethod(getter).invoke(value);
      }
    } catch (ReflectiveOperationException anotherBroker) {
      return Optional.empty();
    }
    return value instanceof Integer number ? Optional.of(number) : Optional.empty();
  }

  private void warn(String cause, String fix) {
    report.add(Code.LIMITED_BROKER, SUBJECT, cause, fix);
  }

  private interface Trial {
    void run(Link link) throws JMSException;
  }
}
