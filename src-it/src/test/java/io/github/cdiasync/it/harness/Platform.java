package io.github.cdiasync.it.harness;

import java.util.Locale;

/** What the suite can run on. */
public enum Platform {
  WELD_SE,
  WILDFLY,
  PAYARA_MICRO_6,
  PAYARA_MICRO_7,
  PAYARA_SERVER;

  /** The platform of this run. Works in the test JVM and inside a deployment. */
  public static Platform current() {
    String id = System.getProperty("server.platform");
    if (id == null) {
      throw new IllegalStateException("No platform is chosen. Start these tests with src-it/run.");
    }
    return valueOf(id.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  /** The name on the command line. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public boolean isPayara() {
    return this != WELD_SE && this != WILDFLY;
  }
}
