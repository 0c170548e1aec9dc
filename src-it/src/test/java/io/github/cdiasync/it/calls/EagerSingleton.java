package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.annotation.PostConstruct;
import jakarta.inject.Inject;

/** Makes calls as early as a session bean can. */
@jakarta.ejb.Singleton
@jakarta.ejb.Startup
@Needs(EJB)
public class EagerSingleton {
  @Inject StartupIT.Starter starter;

  @PostConstruct
  void created() {
    starter.callEverywhere("EJB");
  }
}
