package com.example.invoices;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The files that the workers share, in place of a database. */
public class Books {
  private final Path invoices;
  private final Path runs;

  Books(Path folder) throws IOException {
    invoices = Files.createDirectories(folder.resolve("invoices"));
    runs = Files.writeString(folder.resolve("runs.txt"), "", CREATE, APPEND);
  }

  /** One line of {@code runs.txt}. */
  record Run(int order, String callId, long worker) {}

  void writeInvoice(Order order) throws IOException {
    Files.writeString(fileOf(order), textOf(order));
  }

  boolean hasInvoice(Order order) throws IOException {
    return Files.exists(fileOf(order)) && Files.readString(fileOf(order)).equals(textOf(order));
  }

  void noteRun(Order order, String callId) throws IOException {
    long worker = ProcessHandle.current().pid();
    Files.writeString(runs, order.number() + " " + callId + " " + worker + "\n", APPEND);
  }

  List<Run> runs() throws IOException {
    String text = Files.readString(runs);
    return text.substring(0, text.lastIndexOf('\n') + 1) // A worker may be writing the last line.
        .lines()
        .map(line -> line.split(" ", -1))
        .map(words -> new Run(Integer.parseInt(words[0]), words[1], Long.parseLong(words[2])))
        .toList();
  }

  private Path fileOf(Order order) {
    return invoices.resolve(order.number() + ".txt");
  }

  private static String textOf(Order order) {
    return "Invoice for order " + order.number() + ": " + order.total() + " EUR\n";
  }
}
