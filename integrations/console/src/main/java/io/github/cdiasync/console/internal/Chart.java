package io.github.cdiasync.console.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A bar chart, in the units of the template {@code chart}: a bar is 10 wide and up to 100 high. */
record Chart(String title, String style, String total, String peak, String span, List<Bar> bars) {
  static final int BARS = 60;

  record Bar(int x, long y, long height, String label) {}

  static Chart of(String title, String style, Duration span, List<Long> values) {
    long peak = Collections.max(values);
    Duration each = span.dividedBy(BARS);
    List<Bar> bars = new ArrayList<>();
    for (int i = 0; i < BARS; i++) {
      long value = values.get(i);
      if (value > 0) {
        long height = Math.max(2, value * 100 / peak);
        String when =
            i == BARS - 1 ? "now" : Words.duration(each.multipliedBy(BARS - 1L - i)) + " ago";
        bars.add(new Bar(i * 10, 100 - height, height, Words.count(value, "call") + ", " + when));
      }
    }
    return new Chart(
        title,
        style,
        Words.number(values.stream().mapToLong(Long::longValue).sum()),
        peak == 0 ? "" : "at most " + Words.number(peak) + " in " + Words.duration(each),
        Words.duration(span),
        bars);
  }
}
