package io.github.cdiasync.internal.call;

/** The stage that keeps a method's attempts while it is paused. */
public interface Pausable extends Stage {
  boolean isPaused();

  void pause();

  void resume();

  /**
   * Is asked by a worker that is about to start an attempt, which may have passed this stage before
   * the pause. Tells whether the stage has taken the attempt back.
   */
  boolean takeBack(Attempt attempt);
}
