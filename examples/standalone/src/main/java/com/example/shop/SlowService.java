package com.example.shop;

/** Stands in for the time that a mail server or a database takes. */
final class SlowService {
  private SlowService() {}

  static void take(long millis) {
    try {
      Thread.sleep(millis);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted", cancelled);
    }
  }
}
