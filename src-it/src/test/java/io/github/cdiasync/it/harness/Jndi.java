package io.github.cdiasync.it.harness;

import javax.naming.InitialContext;
import javax.naming.NamingException;

/** Looks a name up inside a deployment. */
public final class Jndi {
  private Jndi() {}

  @SuppressWarnings("BanJNDI") // The names are the tests' own constants.
  public static <T> T lookUp(String name, Class<T> type) throws NamingException {
    return type.cast(InitialContext.doLookup(name));
  }
}
