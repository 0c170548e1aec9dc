package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.support.Jndi;

/** GlassFish, and what {@link Payara} has kept of it. */
class GlassFish extends Server {
  static final String DEFAULT_EXECUTOR = "concurrent/__defaultManagedExecutorService";

  static boolean isPresent() {
    return Jndi.lookUp(DEFAULT_EXECUTOR).isPresent();
  }

  @Override
  public boolean locksNarrowedMethods() {
    return true;
  }

  /** It binds a WAR's names that late, unless the WAR happens to have an EJB. */
  @Override
  public boolean bindsAtStart(String jndiName) {
    return jndiName.startsWith("java:");
  }

  @Override
  public boolean bindsModuleByModule() {
    return false;
  }

  /** Its default context service carries only the built-in types. */
  @Override
  public boolean carriesProvidedContext() {
    return false;
  }

  @Override
  public boolean owns(String className) {
    return className.startsWith("org.glassfish.");
  }

  /** It only marks such a transaction for rollback, and no standard method tells why. */
  @Override
  public boolean hasTimedOutQuietly(Object transaction) {
    try {
      return (Boolean) transaction.getClass().getMethod("isTimedOut").invoke(transaction);
    } catch (ReflectiveOperationException anotherKind) {
      return false;
    }
  }
}
