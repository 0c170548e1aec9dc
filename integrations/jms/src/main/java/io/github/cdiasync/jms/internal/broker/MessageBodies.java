package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import jakarta.jms.Message;
import jakarta.jms.MessageEOFException;
import jakarta.jms.Session;
import jakarta.jms.StreamMessage;
import java.util.Enumeration;

/** Copies a body that is not text, where a received message cannot be sent again. */
final class MessageBodies {
  private MessageBodies() {}

  /**
   * Payara's embedded broker hands out the very object that it stores. Sending that gives it a new
   * id, and the transaction that received it can then never commit.
   */
  static boolean mustBeCopied(Message message) {
    return message.getClass().getName().startsWith("com.sun.messaging.jms.ra.Direct");
  }

  /** A serialised object is left out, since reading it would load the classes that it names. */
  static Message copy(Message message, Session session) throws JMSException {
    if (message instanceof BytesMessage bytes) {
      byte[] body = new byte[Math.toIntExact(bytes.getBodyLength())];
      bytes.readBytes(body);
      BytesMessage copy = session.createBytesMessage();
      copy.writeBytes(body);
      return copy;
    }
    if (message instanceof MapMessage map) {
      MapMessage copy = session.createMapMessage();
      for (Enumeration<?> names = map.getMapNames(); names.hasMoreElements(); ) {
        String name = names.nextElement().toString();
        copy.setObject(name, map.getObject(name));
      }
      return copy;
    }
    if (message instanceof StreamMessage stream) {
      StreamMessage copy = session.createStreamMessage();
      try {
        while (true) {
          copy.writeObject(stream.readObject());
        }
      } catch (MessageEOFException end) {
        return copy;
      }
    }
    return session.createMessage();
  }
}
