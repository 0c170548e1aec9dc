package io.github.cdiasync.jdbc.internal;

/** The database answers, and cannot keep calls as it is. The message is a clause. */
final class Unusable extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final String why;
  final String fix;

  Unusable(String why, String fix) {
    super(why + ". " + fix);
    this.why = why;
    this.fix = fix;
  }
}
