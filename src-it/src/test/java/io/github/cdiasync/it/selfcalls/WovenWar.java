package io.github.cdiasync.it.selfcalls;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.selfcalls.build.Weaving;

/** Weaves every bean of this package but those of {@link UnwovenIT}. */
class WovenWar implements Assembly {
  @Override
  public void complete(Archive war) {
    Weaving.addWoven(
        war, WovenIT.class, WovenTransactionsIT.class, ServletIT.class, WovenEarIT.class);
  }
}
