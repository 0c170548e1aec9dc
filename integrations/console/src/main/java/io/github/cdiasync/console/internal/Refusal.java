package io.github.cdiasync.console.internal;

/** Ends a request with a page that shows the message. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final int status;
  final String title;

  Refusal(int status, String title, String message) {
    super(message, null, false, false);
    this.status = status;
    this.title = title;
  }

  static Refusal badRequest(String message) {
    return new Refusal(400, "That request cannot be answered", message);
  }
}
