package io.github.cdiasync.internal.call;

/**
 * A stage that lets one call run its method many times. {@link Conventions#proceed} returns the
 * stage itself, in place of a result, to ask for another run.
 */
public interface Repetition extends Stage {

  /** Takes the attempt for the next run, to hand it over. Must not block or throw. */
  void repeat(Attempt attempt);
}
