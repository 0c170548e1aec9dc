package io.github.cdiasync.jdbc;

import static io.github.cdiasync.jdbc.Cluster.until;

import io.github.cdiasync.AsyncFailure;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import javax.sql.DataSource;

/** What the bodies of a test do, on whichever node they run. */
public final class Script {
  /** Runs after a body has written its text to the table of notes. */
  interface Body {
    void run(String text, int attempt) throws Exception;
  }

  final List<String> ran = new CopyOnWriteArrayList<>();
  final List<AsyncFailure> failures = new CopyOnWriteArrayList<>();
  final CountDownLatch gate = new CountDownLatch(1);
  volatile Body body = (text, attempt) -> {};
  private final String prefix;

  Script(String prefix) {
    this.prefix = prefix;
  }

  void write(DataSource source, String text) throws SQLException {
    try (Connection connection = source.getConnection();
        var insert = connection.prepareStatement("insert into " + prefix + "notes values (?)")) {
      insert.setString(1, text);
      insert.execute();
    }
  }

  /** Makes the bodies whose text begins with "held" wait at the gate. */
  void holdAtGate() {
    body =
        (text, attempt) -> {
          if (text.startsWith("held")) {
            gate.await();
          }
        };
  }

  void awaitRun(String text) {
    until(text + " runs", () -> ran.contains(text));
  }
}
