package io.github.cdiasync.it.soak;

import io.github.cdiasync.it.harness.App;
import java.util.concurrent.Callable;

/** The functions that {@link Soak} sends. They are apart, since their class goes into the WAR. */
final class Requests {
  private Requests() {}

  static Callable<Void> call(App app, long seed, int calls) {
    return () -> {
      app.run(Caller.class, caller -> caller.call(seed, calls));
      return null;
    };
  }

  static void settle(App app) throws Exception {
    app.run(Caller.class, Caller::settle);
  }

  static void leaveInFlight(App app, long seed, int calls) throws Exception {
    app.run(Caller.class, caller -> caller.leaveInFlight(seed, calls));
  }
}
