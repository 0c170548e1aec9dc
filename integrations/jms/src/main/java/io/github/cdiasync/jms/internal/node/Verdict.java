package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.jms.internal.broker.Letter;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a letter.
 *
 * @param successor what is sent as the letter is acknowledged
 * @param afterwards runs once the broker has agreed, so that nothing is announced twice
 * @param otherwise runs if the broker has not, so that a failure is not lost with the verdict
 */
record Verdict(Letter.@Nullable Forward successor, Runnable afterwards, Runnable otherwise) {
  static final Verdict DONE = new Verdict(null, () -> {});

  /** The letter is not acknowledged, and the broker hands it out again. */
  static final Verdict GIVE_BACK = new Verdict(null, () -> {});

  Verdict(Letter.@Nullable Forward successor, Runnable afterwards) {
    this(successor, afterwards, () -> {});
  }
}
