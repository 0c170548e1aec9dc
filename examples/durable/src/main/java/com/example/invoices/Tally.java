package com.example.invoices;

import java.io.IOException;
import java.util.List;

/**
 * What became of the orders from 1 to {@code orders}.
 *
 * @param redelivered runs of a call that had run before, and was not acknowledged in time
 * @param resent calls that were made again after an exception, though the broker had stored them
 */
record Tally(int orders, int lost, int redelivered, int resent) {

  static Tally of(Books books, int orders) throws IOException {
    int lost = 0;
    for (int number = 1; number <= orders; number++) {
      lost += books.hasInvoice(Order.sample(number)) ? 0 : 1;
    }
    List<Books.Run> runs = books.runs();
    int calls = (int) runs.stream().map(Books.Run::callId).distinct().count();
    int invoiced = (int) runs.stream().map(Books.Run::order).distinct().count();
    return new Tally(orders, lost, runs.size() - calls, calls - invoiced);
  }

  @Override
  public String toString() {
    return "%,d calls: %,d lost, %,d duplicates (%,d delivered again, %,d made again by the sender)"
        .formatted(orders, lost, redelivered + resent, redelivered, resent);
  }
}
