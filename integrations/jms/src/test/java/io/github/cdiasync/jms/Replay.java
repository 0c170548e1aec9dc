package io.github.cdiasync.jms;

import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSConsumer;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;

/** Moves dead letters back unchanged, as a broker's own tools do. */
class Replay {
  int moveBack(ConnectionFactory factory, String deadLetters, String calls) throws JMSException {
    try (JMSContext jms = factory.createContext(JMSContext.SESSION_TRANSACTED)) {
      JMSConsumer failed =
          jms.createConsumer(jms.createQueue(deadLetters), "cdiAsyncReason LIKE 'failed:%'");
      int moved = 0;
      for (Message dead = failed.receive(1000); dead != null; dead = failed.receive(1000)) {
        jms.createProducer()
            .setProperty("cdiAsyncMethod", dead.getStringProperty("cdiAsyncMethod"))
            .send(jms.createQueue(calls), dead.getBody(String.class));
        moved++;
      }
      jms.commit();
      return moved;
    }
  }
}
