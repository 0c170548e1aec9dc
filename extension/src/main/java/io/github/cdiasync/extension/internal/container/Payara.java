package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.support.OptionalApi;

/** Payara, which descends from GlassFish. */
final class Payara extends GlassFish {
  /** Tells the two apart, by a class of the API that Payara gives every application. */
  static boolean hasItsApi() {
    return OptionalApi.isPresent("fish.payara.cluster.Clustered", Payara.class);
  }

  @Override
  public boolean startsForEachWar() {
    return true;
  }

  @Override
  public boolean owns(String className) {
    return super.owns(className) || className.startsWith("fish.payara.");
  }
}
