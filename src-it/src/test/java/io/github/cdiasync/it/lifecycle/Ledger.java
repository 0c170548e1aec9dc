package io.github.cdiasync.it.lifecycle;

import jakarta.ejb.Stateless;

/** Makes a jar an EJB module. */
@Stateless
public class Ledger {
  public void book() {}
}
