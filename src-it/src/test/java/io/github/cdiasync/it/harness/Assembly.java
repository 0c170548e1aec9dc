package io.github.cdiasync.it.harness;

/** Completes the WAR that is built from the package of the implementing class. */
public interface Assembly {
  void complete(Archive war);
}
