package io.github.cdiasync.it.harness;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static io.github.cdiasync.it.harness.Feature.CONFIG;
import static io.github.cdiasync.it.harness.Feature.EARS;
import static io.github.cdiasync.it.harness.Feature.EJB;
import static io.github.cdiasync.it.harness.Feature.FAULT_TOLERANCE;
import static io.github.cdiasync.it.harness.Feature.REST;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Feature.SERVLETS;
import static io.github.cdiasync.it.harness.Feature.TELEMETRY;

import java.util.Locale;
import java.util.Set;

/** What the suite can run on. */
public enum Platform {
  WELD_SE(),
  QUARKUS(CONFIG, FAULT_TOLERANCE),
  OPENWEBBEANS_SE(),
  TOMCAT_WELD(SERVLETS),
  TOMCAT_OPENWEBBEANS(SERVLETS),
  HELIDON(REST, CONFIG),
  GLASSFISH(SERVER, EJB, EARS, SERVLETS, REST),
  WILDFLY(SERVER, EJB, EARS, BROKER, SERVLETS, REST, CONFIG, TELEMETRY),
  PAYARA_MICRO_6(SERVER, EJB, SERVLETS, REST, CONFIG, FAULT_TOLERANCE, TELEMETRY),
  PAYARA_MICRO_7(SERVER, EJB, SERVLETS, REST, CONFIG, FAULT_TOLERANCE, TELEMETRY),
  PAYARA_SERVER(SERVER, EJB, EARS, BROKER, SERVLETS, REST, CONFIG, FAULT_TOLERANCE, TELEMETRY);

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Feature> features;

  Platform(Feature... features) {
    this.features = Set.of(features);
  }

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

  public boolean has(Feature feature) {
    return features.contains(feature);
  }

  /** Payara descends from GlassFish, and has its names, commands and transaction manager. */
  public boolean isLikeGlassFish() {
    return this == GLASSFISH || isPayara();
  }

  public boolean isOpenWebBeans() {
    return name().contains("OPENWEBBEANS");
  }

  public boolean isPayara() {
    return name().startsWith("PAYARA");
  }
}
