package com.example.shop;

/** Prints a line with the name of the thread that it came from. */
final class Console {
  private Console() {}

  static void say(String text) {
    System.out.println(String.format("%-9s | %s", Thread.currentThread().getName(), text));
  }
}
