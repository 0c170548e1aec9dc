package io.github.cdiasync.extension.internal.support;

/** The APIs that are used when present. A class that imports one is loaded only after asking. */
public enum OptionalApi {
  CONCURRENCY("jakarta.enterprise.concurrent.ManagedExecutorService"),
  TRANSACTIONS("jakarta.transaction.TransactionSynchronizationRegistry"),
  CONFIG("org.eclipse.microprofile.config.ConfigProvider"),
  JMX("java.lang.management.ManagementFactory"),
  SLF4J("org.slf4j.MDC"),
  LOG4J("org.apache.logging.log4j.ThreadContext"),
  JBOSS_LOGGING("org.jboss.logging.MDC");

  private final String sign;

  OptionalApi(String sign) {
    this.sign = sign;
  }

  public boolean isPresent() {
    return isPresent(sign, OptionalApi.class);
  }

  /** Whether code in the user's jar can load the named class. */
  public static boolean isPresent(String className, Class<?> user) {
    return Reflection.load(className, user.getClassLoader()).isPresent();
  }
}
