package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.durable.internal.delivery.TakenCall;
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
  private static final Duration TRIAL_DELAY = Duration.ofMillis(500);
  private static final long ANSWER_MILLIS = 5000;

  Features run(boolean needsSelectors) {
    checkClientSettings();
    boolean classic = broker.product() == BrokerProduct.ACTIVEMQ_CLASSIC;
    return new Features(
        broker.onServer
            || works(
                Session.SESSION_TRANSACTED,
                BrokerClient::commit,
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

  /** If the trial fails because the broker is unreachable, this throws and does not warn. */
  private boolean works(int sessionMode, Trial trial, String lack, String fix) {
    try (BrokerClient client = broker.open(sessionMode)) {
      trial.run(client);
      return true;
    } catch (JMSException | RuntimeException failure) {
      broker.probe();
      warn(lack + " (" + failure + ")", fix);
      return false;
    }
  }

  /** The connection is not started, and the selector matches nothing, so no call is taken. */
  private void select(BrokerClient client) throws JMSException {
    String none = StoredMessage.METHOD + " IS NULL AND " + StoredMessage.METHOD + " IN ('none')";
    client.session.createConsumer(broker.calls.in(client), none).close();
  }

  private static void delay(BrokerClient client) throws JMSException {
    try (MessageProducer producer = client.session.createProducer(null)) {
      producer.setDeliveryDelay(TRIAL_DELAY.toMillis());
    }
  }

  /** With its scheduler off, ActiveMQ Classic ignores a delay and says nothing. */
  private static void schedule(BrokerClient client) throws JMSException {
    TemporaryQueue queue = client.session.createTemporaryQueue();
    client.send(queue, new StoredMessage("delayed", Map.of()), TRIAL_DELAY);
    client.send(queue, new StoredMessage("prompt", Map.of()), Duration.ZERO);
    client.commit();
    client.connection.start();
    try (MessageConsumer consumer = client.session.createConsumer(queue)) {
      Message first = consumer.receive(ANSWER_MILLIS);
      if (first == null || !"prompt".equals(ReceivedMessage.read(first).stored().text())) {
        throw new JMSException("A delayed message did not wait");
      }
      consumer.receive(ANSWER_MILLIS); // The broker would log an error if its queue had gone.
      client.commit();
    }
  }

  /** Reads settings of the two ActiveMQ clients by reflection, since JMS has no API for them. */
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
    if (redeliveries >= 0 && redeliveries < TakenCall.MOST_CUT_OFFS) {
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
    report.add(Code.LIMITED_BROKER, Subject.of(Broker.SUBJECT), cause, fix);
  }

  private interface Trial {
    void run(BrokerClient client) throws JMSException;
  }
}
