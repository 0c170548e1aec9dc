package io.github.cdiasync.extension.internal.settings;

/** Says why a text is not a value, and what would be. */
public final class BadValue extends Exception {
  private static final long serialVersionUID = 1L;

  private final String why;
  private final String fix;

  public BadValue(String why, String fix) {
    super(why);
    this.why = why;
    this.fix = fix;
  }

  /** Completes "the value ...". */
  public String why() {
    return why;
  }

  public String fix() {
    return fix;
  }
}
