package io.github.cdiasync.durable.internal.format;

import org.jspecify.annotations.Nullable;

/** A message that cannot be read. Its own text may be logged; its cause may quote arguments. */
public final class UnreadableMessage extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean newer;

  private UnreadableMessage(String reason, @Nullable Throwable cause, boolean newer) {
    super(reason, cause, false, false);
    this.newer = newer;
  }

  static UnreadableMessage malformed(String reason, @Nullable Throwable cause) {
    return new UnreadableMessage(reason, cause, false);
  }

  static UnreadableMessage newer(String reason) {
    return new UnreadableMessage(reason, null, true);
  }

  /** Whether a later release may be able to read it. */
  public boolean isNewer() {
    return newer;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
