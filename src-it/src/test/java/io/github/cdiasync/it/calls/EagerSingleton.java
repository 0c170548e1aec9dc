package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;

/** Makes calls as early as a session bean can. */
@jakarta.ejb.Singleton
@jakarta.ejb.Startup
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class EagerSingleton {
  @Inject StartupIT.Starter starter;

  @PostConstruct
  void created() {
    starter.callEverywhere("EJB");
  }
}
