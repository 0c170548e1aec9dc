package io.github.cdiasync.jms.internal.broker;

import io.github.cdiasync.internal.text.Log;
import jakarta.jms.Connection;
import jakarta.jms.JMSException;

/** The brokers that need something beyond the specification. */
public enum BrokerProduct {
  ARTEMIS,
  ACTIVEMQ_CLASSIC,
  OTHER;

  /** Both ActiveMQ brokers give the same name. A pool wraps a connection, but not its metadata. */
  static BrokerProduct of(Connection connection) {
    try {
      String type = connection.getMetaData().getClass().getName();
      if (type.startsWith("org.apache.activemq.artemis.")) {
        return ARTEMIS;
      }
      return type.startsWith("org.apache.activemq.") ? ACTIVEMQ_CLASSIC : OTHER;
    } catch (JMSException | RuntimeException unsupported) {
      Log.debug("The broker does not say what it is", unsupported);
      return OTHER;
    }
  }
}
