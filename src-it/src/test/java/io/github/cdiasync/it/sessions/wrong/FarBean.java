package io.github.cdiasync.it.sessions.wrong;

import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_6;
import static io.github.cdiasync.it.harness.Platform.PAYARA_MICRO_7;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.LocalBean;
import jakarta.ejb.Stateless;

/** Has a remote view beside its local one. */
@SkipOn(
    value = {PAYARA_MICRO_6, PAYARA_MICRO_7},
    because = "it has no remote views")
@Stateless
@LocalBean
public class FarBean implements Far {
  @Override
  @Async
  public void send() {}
}
