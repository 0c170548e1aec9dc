package com.example.invoices;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The crash run is worth only as much as its count. */
class TallyTest {
  @TempDir Path folder;

  @Test
  void countsMissingAndTornInvoicesAndBothKindsOfDuplicate() throws IOException {
    Books books = new Books(folder);
    run(books, 1, "a");
    run(books, 1, "a");
    run(books, 1, "a");
    run(books, 2, "b");
    run(books, 2, "c");
    Files.writeString(folder.resolve("invoices/3.txt"), "Invoice for");

    assertThat(Tally.of(books, 4)).isEqualTo(new Tally(4, 2, 2, 1));
  }

  private static void run(Books books, int order, String callId) throws IOException {
    books.writeInvoice(Order.sample(order));
    books.noteRun(Order.sample(order), callId);
  }
}
