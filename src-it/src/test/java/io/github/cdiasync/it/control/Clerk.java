package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.Stateless;

/** Runs work in a container-managed transaction. */
@Stateless
@Needs(EJB)
public class Clerk {
  public void run(Runnable work) {
    work.run();
  }
}
