package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.ObjectMessage;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import org.apache.activemq.artemis.jms.client.ActiveMQMessage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Messages that this node cannot run: none is dropped, and none holds up the queue. */
public class StrangeMessagesTest {
  private static final AtomicBoolean TOUCHED = new AtomicBoolean();

  @RegisterExtension final Cluster cluster = new Cluster().set("jms.consumers", 1);
  final Probe probe = cluster.probe;

  public record Note(String text) {}

  public record Unloadable() {
    static final int SETTING = Integer.parseInt("not set on this node");
  }

  @ApplicationScoped
  static class Old {
    @Inject Probe probe;

    @Async
    @Durable(name = "old")
    void work(int number, Note note) {
      probe.saw(note);
    }

    @Async
    @Durable(name = "dated")
    void dated(LocalDate day) {}

    @Async
    @Durable(name = "unloadable")
    void unloadable(Unloadable argument) {}

    @Async
    public void notDurable() {
      probe.saw("a method that is not durable");
    }
  }

  @ApplicationScoped
  static class New {
    @Inject Probe probe;
    @Inject DurableCall call;

    @Async
    @Durable(name = "new")
    void work() {
      probe.saw("new, attempt " + call.attempt());
    }
  }

  public static class Tripwire {
    static {
      TOUCHED.set(true);
    }

    public void run() {}
  }

  static class Serialised implements Serializable {
    private static final long serialVersionUID = 1L;

    private void readObject(ObjectInputStream in) {
      TOUCHED.set(true);
    }
  }

  private static String call(String method, String arguments) {
    return "{\"format\":1,\"id\":\"a\",\"method\":\"%s\",\"arguments\":%s}"
        .formatted(method, arguments);
  }

  private Map<String, String> reasonsByBody(int count) throws JMSException {
    Map<String, String> reasons = new HashMap<>();
    for (int i = 0; i < count; i++) {
      Message dead = cluster.take(cluster.deadLetters);
      reasons.put(dead.getBody(String.class), dead.getStringProperty("cdiAsyncReason"));
    }
    return reasons;
  }

  @Test
  void unknownMethodWaitsForANodeThatHasIt() {
    Old old = cluster.run(Old.class);
    cluster.send(call("new", "[]"));
    cluster.awaitLog("is left for another node");
    old.work(1, new Note("behind it"));
    assertThat(probe.next()).isEqualTo(new Note("behind it"));

    cluster.start(New.class);

    assertThat(probe.next()).isEqualTo("new, attempt 1");
    assertThat(cluster.logged(Level.WARNING)).hasSize(1);
  }

  @Test
  void propertyThatMessagingForbidsDoesNotKeepAMessageFromTheDeadLetters() throws Exception {
    cluster.start(Old.class);

    cluster.send(
        context -> {
          var foreign = (ActiveMQMessage) context.createTextMessage("from another protocol");
          foreign.getCoreMessage().putStringProperty("IN", "a selector's word");
          foreign.getCoreMessage().putStringProperty("tenant", "north");
          return foreign;
        });

    Message dead = cluster.take(cluster.deadLetters);
    assertThat(dead.getStringProperty("cdiAsyncReason")).startsWith("malformed:");
    assertThat(dead.getStringProperty("tenant")).isEqualTo("north");
    assertThat(dead.propertyExists("IN")).isFalse();
  }

  @Test
  void attemptsStillCountAfterANodeHasPassedTheCallOn() throws Exception {
    cluster.start(Old.class);
    try (var jms = cluster.connections().createContext()) {
      jms.createProducer()
          .setProperty("cdiAsyncAttempt", 4L)
          .send(jms.createQueue(cluster.queue), call("new", "[]"));
    }
    cluster.awaitLog("is left for another node");

    cluster.start(New.class);

    assertThat(probe.next()).isEqualTo("new, attempt 4");
  }

  @Test
  void whatNoNodeKnowsEndsAsADeadLetterUnchanged() throws Exception {
    cluster.set("jms.unknown-call-timeout", "150ms").start(Old.class);
    String newer = "{\"format\":2,\"anything\":[1.0, \"else\"]}";
    String plain = call(Old.class.getName() + ".notDurable", "[]");
    String named = call(StrangeMessagesTest.class.getName() + "$Tripwire.run", "[]");

    cluster.send(newer);
    cluster.send(plain);
    cluster.send(named);

    Map<String, String> reasons = reasonsByBody(3);
    assertThat(reasons.get(newer)).isEqualTo("unknown: its format is newer than 1");
    assertThat(reasons.get(plain)).startsWith("unknown: no method has the name");
    assertThat(reasons.get(named)).startsWith("unknown: no method has the name");
    cluster.stop();
    assertThat(cluster.logged(Level.WARNING)).hasSize(3);
    assertThat(cluster.logged(Level.SEVERE)).hasSize(3);
    assertThat(probe.seen).isEmpty();
    assertThat(TOUCHED).isFalse();
  }

  @Test
  void propertiesOfANewerFormatAreKept() throws Exception {
    cluster.set("jms.unknown-call-timeout", "50ms").start(Old.class);

    cluster.send(
        context -> {
          try {
            Message message = context.createTextMessage("{\"format\":2}");
            message.setIntProperty("cdiAsyncShard", 7);
            message.setIntProperty("cdiAsyncAttempt", 3);
            return message;
          } catch (JMSException e) {
            throw new AssertionError(e);
          }
        });

    Message dead = cluster.take(cluster.deadLetters);
    assertThat(dead.getIntProperty("cdiAsyncShard")).isEqualTo(7);
    assertThat(dead.propertyExists("cdiAsyncAttempt")).isFalse();
    assertThat(dead.propertyExists("cdiAsyncUnknownSince")).isFalse();
  }

  @Test
  void malformedMessagesAreDeadLettersWithTheReason() throws Exception {
    Map<String, String> expected = new HashMap<>();
    expected.put("s3cret", "it is not a JSON object");
    expected.put("[1]", "it is not a JSON object");
    expected.put("{\"a\":" + "[".repeat(20_000), "it is not a JSON object");
    expected.put("{\"format\":\"1\"}", "its format is not a positive whole number");
    expected.put("{\"format\":0}", "its format is not a positive whole number");
    expected.put("{\"format\":1,\"arguments\":[]}", "its id is not a string");
    expected.put(call("m".repeat(251), "[]"), "its method is not a string");
    expected.put(call("old", "{}"), "its arguments are not an array");
    expected.put(call("old", "[1]"), "it has 1 argument(s), and the method takes 2");
    expected.put(call("old", "[\"s3cret\",null]"), "argument 1 cannot be read as int");
    expected.put(call("old", "[null,null]"), "argument 1 cannot be read as int");
    expected.put(call("old", "[1,[\"s3cret\"]]"), "argument 2 cannot be read as");
    expected.put(call("old", "[1,null]") + call("old", "[2,null]"), "it is not a JSON object");
    expected.put(call("dated", "[\"s3cret\"]"), "argument 1 cannot be read as java.time.LocalDate");
    Old old = cluster.run(Old.class);

    expected.keySet().forEach(cluster::send);
    old.work(1, new Note("behind them"));

    assertThat(probe.next()).isEqualTo(new Note("behind them"));
    Map<String, String> reasons = reasonsByBody(expected.size());
    expected.forEach((body, why) -> assertThat(reasons.get(body)).startsWith("malformed: " + why));
    assertThat(reasons.values()).noneMatch(reason -> reason.contains("s3cret"));
    cluster.stop(); // The log follows the acknowledgement.
    assertThat(cluster.logged(Level.SEVERE)).hasSize(expected.size());
    assertThat(cluster.log)
        .noneMatch(record -> (record.getMessage() + record.getThrown()).contains("s3cret"));
    assertThat(probe.failures).isEmpty();
  }

  @Test
  void callThatBreaksTheNodesReadingIsLeftForAnother() throws Exception {
    cluster.set("jms.unknown-call-timeout", "50ms").start(Old.class);

    cluster.send(call("unloadable", "[{}]"));

    assertThat(cluster.take(cluster.deadLetters).getStringProperty("cdiAsyncReason"))
        .startsWith("unknown: this node cannot handle it (java.lang.NoClassDefFoundError");
    assertThat(cluster.logged(Level.WARNING)).noneMatch(line -> line.contains("cannot be taken"));
  }

  @Test
  void bodiesThatAreNotTextArePassedOnUnopened() throws Exception {
    cluster.start(Old.class);

    cluster.send(context -> context.createObjectMessage(new Serialised()));
    assertThat(cluster.take(cluster.deadLetters)).isInstanceOf(ObjectMessage.class);
    cluster.send(
        context -> {
          try {
            BytesMessage bytes = context.createBytesMessage();
            bytes.writeBytes(new byte[] {1, 2, 3});
            return bytes;
          } catch (JMSException e) {
            throw new AssertionError(e);
          }
        });

    Message dead = cluster.take(cluster.deadLetters);
    assertThat(dead.getBody(byte[].class)).containsExactly(1, 2, 3);
    assertThat(dead.getStringProperty("cdiAsyncReason")).contains("not a text message");
    assertThat(TOUCHED).isFalse();
  }

  @Test
  void unknownMembersAreIgnoredEvenIfTheyNameAClass() {
    cluster.start(Old.class);
    String type = StrangeMessagesTest.class.getName() + "$Tripwire";

    cluster.send(
        """
        {"format":1,"id":"a","method":"old","added":1,"mdc":[],"trace":{"traceparent":"?"},
         "arguments":[1,{"@class":"%s","@type":"%s","text":"read"}]}"""
            .formatted(type, type));

    assertThat(probe.next()).isEqualTo(new Note("read"));
    assertThat(TOUCHED).isFalse();
  }
}
