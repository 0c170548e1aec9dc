package io.github.cdiasync.jms.internal.format;

import org.jspecify.annotations.Nullable;

/** A message that cannot be read. Its own text may be logged; its cause may quote arguments. */
public final class Unreadable extends Exception {
  private static final long serialVersionUID = 1L;

  private final boolean newer;

  private Unreadable(String reason, @Nullable Throwable cause, boolean newer) {
    super(reason, cause, false, false);
    this.newer = newer;
  }

  static Unreadable malformed(String reason, @Nullable Throwable cause) {
    return new Unreadable(reason, cause, false);
  }

  static Unreadable newer(String reason) {
    return new Unreadable(reason, null, true);
  }

  /** Whether a later release may be able to read it. */
  public boolean isNewer() {
    return newer;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
