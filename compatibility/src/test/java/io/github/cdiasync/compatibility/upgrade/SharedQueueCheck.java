package io.github.cdiasync.compatibility.upgrade;

import static io.github.cdiasync.compatibility.upgrade.Jobs.MAX_ATTEMPTS;
import static io.github.cdiasync.compatibility.upgrade.Jvms.await;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.compatibility.upgrade.Jobs.Job;
import io.github.cdiasync.compatibility.upgrade.Jvms.Jvm;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.activemq.artemis.jms.client.ActiveMQConnectionFactory;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A node of 1.0.0 and a new one on one Artemis queue. {@code .ci/upgrade} prepares the files. */
class SharedQueueCheck {
  private static final Pattern ATTEMPT = Pattern.compile("<attempt (\\S+) (\\d+) (\\w+) (\\d+)>");
  private static final long DELAY_MILLIS = 3000;

  @RegisterExtension final Jvms jvms = new Jvms();
  private final List<Job> sent = new ArrayList<>();
  private int port;

  private record Attempt(String job, int number, boolean succeeded, long millis) {}

  @BeforeEach
  void startBroker() throws Exception {
    port = Jvms.freePort();
    String folder = "-Dfolder=" + Files.createTempDirectory("broker-");
    jvms.start(
            "broker",
            "-cp",
            classPath("old"),
            "-Dport=" + port,
            folder,
            "com.example.invoices.Main",
            "broker")
        .awaitOutput("Ready.");
  }

  @ParameterizedTest(name = "the {0} node is killed")
  @ValueSource(strings = {"old", "new"})
  void noCallIsLost(String killed) throws Exception {
    Jvm oldNode = node("old", 4);
    Jvm newNode = node("new", 4);
    send(oldNode, "old");
    send(newNode, "new");
    awaitEveryCall(oldNode, newNode);

    assertTookOver(oldNode, newNode, "new-");
    assertTookOver(newNode, oldNode, "old-");
    List<Attempt> attempts = attempts(oldNode, newNode);
    for (Job job : sent) {
      int last = Math.min(job.failures() + 1, MAX_ATTEMPTS);
      assertThat(attempts.stream().filter(a -> a.job().equals(job.name())).map(Attempt::number))
          .as("attempts of %s", job)
          .containsExactlyInAnyOrderElementsOf(IntStream.rangeClosed(1, last).boxed().toList());
    }

    Jvm victim = killed.equals("old") ? oldNode : newNode;
    victim.tell("hang");
    send(oldNode, "old-again");
    send(newNode, "new-again");
    victim.awaitOutput("Hanging in");
    victim.kill();
    awaitEveryCall(oldNode, newNode);
  }

  @Test
  void oldNodeRunsADelayedCallWhenDueAndWithItsOwnAttempts() throws Exception {
    Jvm oldNode = node("old", 4);
    Jvm sender = node("new", 0);
    long due = System.currentTimeMillis() + DELAY_MILLIS;
    sender.tell("changed");

    oldNode.awaitOutput("<attempt changed 3 true");
    assertThat(attempts(oldNode)).hasSize(3).allMatch(attempt -> attempt.millis() >= due);
  }

  @Test
  void oldNodeLeavesAnAddedMethodForANewNode() throws Exception {
    Jvm oldNode = node("old", 4);
    node("new", 0).tell("added");
    oldNode.awaitOutput("is left for another node");

    Jvm newNode = node("new", 4);
    newNode.awaitOutput("<attempt added 3 true");
    assertThat(attempts(oldNode, newNode)).map(Attempt::number).containsExactly(1, 2, 3);
    assertThat(deadLetters()).isEmpty();
  }

  /** The node has run the other's calls, and has retried calls that failed there. */
  private static void assertTookOver(Jvm node, Jvm other, String othersBatch) throws IOException {
    Set<String> begunThere =
        attempts(other).stream().filter(a -> a.number() == 1).map(Attempt::job).collect(toSet());
    assertThat(attempts(node))
        .anyMatch(a -> a.succeeded() && a.job().startsWith(othersBatch))
        .anyMatch(a -> a.number() == 2 && begunThere.contains(a.job()));
  }

  /** Each call succeeds, unless all its attempts were to fail. Then it is a dead letter. */
  private void awaitEveryCall(Jvm... nodes) throws Exception {
    await(
        "each of " + sent.size() + " calls to succeed or be a dead letter",
        () -> succeeded(nodes).size() + deadLetters().size() >= sent.size());
    Set<String> succeeded = succeeded(nodes);
    Set<String> dead = deadLetters();
    for (Job job : sent) {
      assertThat(job.failures() < MAX_ATTEMPTS ? succeeded : dead).contains(job.name());
    }
  }

  private void send(Jvm node, String batch) throws Exception {
    node.tell("send " + batch);
    IntStream.range(0, Node.BATCH).forEach(number -> sent.add(Node.job(batch, number)));
  }

  private Jvm node(String release, int consumers) throws Exception {
    Jvm node =
        jvms.start(
            release,
            "-cp",
            classPath(release),
            "-Dport=" + port,
            "-Ddelay=" + DELAY_MILLIS + "ms",
            "-Dcdi-async.jms.retry-delay=50ms",
            "-Dcdi-async.jms.consumers=" + consumers,
            Node.class.getName(),
            release.equals("old") ? "OldJobs" : "NewJobs");
    node.awaitOutput("Ready.");
    return node;
  }

  private static String classPath(String release) throws IOException {
    return "checks:" + Files.readString(Path.of(release + ".classpath")).strip();
  }

  private static Set<String> succeeded(Jvm... nodes) throws IOException {
    return attempts(nodes).stream().filter(Attempt::succeeded).map(Attempt::job).collect(toSet());
  }

  private static List<Attempt> attempts(Jvm... nodes) throws IOException {
    List<Attempt> attempts = new ArrayList<>();
    for (Jvm node : nodes) {
      for (var line = ATTEMPT.matcher(node.output()); line.find(); ) {
        attempts.add(
            new Attempt(
                line.group(1),
                Integer.parseInt(line.group(2)),
                Boolean.parseBoolean(line.group(3)),
                Long.parseLong(line.group(4))));
      }
    }
    return attempts;
  }

  /** The names of the jobs in the dead-letter queue. */
  private Set<String> deadLetters() throws JMSException {
    try (var broker = new ActiveMQConnectionFactory("tcp://127.0.0.1:" + port);
        JMSContext jms = broker.createContext()) {
      Enumeration<?> messages =
          jms.createBrowser(jms.createQueue("CdiAsyncDeadLetters")).getEnumeration();
      Set<String> names = new HashSet<>();
      for (Object message : Collections.list(messages)) {
        String json = ((Message) message).getBody(String.class);
        names.add(json.replaceFirst(".*\"name\":\"(.*?)\".*", "$1"));
      }
      return names;
    }
  }
}
