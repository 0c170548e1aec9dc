package io.github.cdiasync.extension.internal.report;

/** Which warnings fail a deployment: the value of {@code cdi-async.strict}. */
public enum Strictness {
  NONE("false"),
  /** The warnings of 1.0.0, so that an upgrade stops no application that deployed before. */
  ORIGINAL("true"),
  ALL("all");

  private final String value;

  Strictness(String value) {
    this.value = value;
  }

  boolean fails(Code code) {
    return !code.isWarning() || this == ALL || (this == ORIGINAL && code.isOriginal());
  }

  /** The value as it is written in the settings. */
  @Override
  public String toString() {
    return value;
  }
}
