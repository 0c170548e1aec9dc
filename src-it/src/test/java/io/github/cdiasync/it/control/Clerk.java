package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.Stateless;

/** Runs work in a container-managed transaction. */
@Stateless
@SkipOn(value = WELD_SE, because = "it has no EJB")
public class Clerk {
  public void run(Runnable work) {
    work.run();
  }
}
