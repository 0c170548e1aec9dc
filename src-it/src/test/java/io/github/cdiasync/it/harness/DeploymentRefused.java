package io.github.cdiasync.it.harness;

/** A deployment failed. The message is the server's answer and what it logged meanwhile. */
public final class DeploymentRefused extends Exception {
  private static final long serialVersionUID = 1L;

  public DeploymentRefused(String message) {
    super(message);
  }
}
