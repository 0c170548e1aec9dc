package io.github.cdiasync.extension.internal.report;

/** One mistake: its kind, where it is, why it is one, and what to do. */
record Problem(Code code, Subject subject, String cause, String fix) {

  @Override
  public String toString() {
    String location = subject.location().isEmpty() ? "" : "\n    " + subject.location();
    return code + " " + subject.name() + ": " + cause + ".\n    Fix: " + fix + "." + location;
  }
}
