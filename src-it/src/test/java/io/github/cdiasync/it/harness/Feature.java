package io.github.cdiasync.it.harness;

/** What some platforms have and others lack. */
public enum Feature {
  /** JNDI, managed executors, transactions, a data source, JPA and users. */
  SERVER("Jakarta EE server"),
  EJB("EJB container"),
  EARS("support for EARs"),
  BROKER("broker"),
  SERVLETS("servlet container"),
  REST("REST runtime"),
  CONFIG("MicroProfile Config"),
  FAULT_TOLERANCE("MicroProfile Fault Tolerance"),
  TELEMETRY("OpenTelemetry SDK");

  /** Completes "it has no" and "it has its own" in the reason for a skip. */
  final String noun;

  Feature(String noun) {
    this.noun = noun;
  }
}
