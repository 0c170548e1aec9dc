package io.github.cdiasync.it.harness.probe;

import java.io.Serializable;

/** How a task ended. A failure travels as text, since the test JVM lacks the server's classes. */
public record Reply(Kind kind, Object value) implements Serializable {
  public enum Kind {
    RETURNED,
    ABORTED,
    FAILED
  }
}
