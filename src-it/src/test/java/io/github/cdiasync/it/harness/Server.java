package io.github.cdiasync.it.harness;

import java.net.URI;
import java.nio.file.Path;
import java.util.Map;

/** The platform of this run, in a process of its own. It boots when first needed. */
public interface Server {
  /** A user of the server's default realm. */
  String USER = "ada";

  String PASSWORD = "only-for-tests";

  /** The one role of {@link #USER}. */
  String ROLE = "staff";

  /** All users, each with its one role. They share the password. */
  Map<String, String> ROLES = Map.of(USER, ROLE, "auditor", "audit", "guest", "guests");

  /**
   * Deploys under the archive's name.
   *
   * @throws DeploymentRefused if the deployment fails
   */
  App deploy(Archive archive) throws Exception;

  App deploy(Path archive) throws Exception;

  void undeploy(String fileName) throws Exception;

  /** Runs a WildFly CLI command or an asadmin command, and returns its output. */
  String admin(String command) throws Exception;

  /** Runs a {@code jcmd} command in the server's JVM, and returns its output. */
  String jcmd(String... command) throws Exception;

  /** The process id of the server's JVM. */
  long pid() throws Exception;

  /** The port for HTTP, on the loopback address. */
  int port();

  /** Where a deployed application answers for a path. */
  URI address(String contextRoot, String path);

  /** All that the server has logged. */
  String log() throws Exception;

  /**
   * Sends SIGTERM and waits for the process to end. The next use boots it again, with its
   * configuration and data but with no application.
   */
  void stop() throws Exception;

  /** Like {@link #stop}, with SIGKILL. */
  void kill() throws Exception;

  /**
   * Sends SIGTERM and boots again. The applications stay deployed, so they start while the server
   * does, and each {@link App} goes on working. Only on WildFly and Payara Server.
   */
  void restart() throws Exception;

  /** Like {@link #restart}, with SIGKILL. */
  void crashAndRestart() throws Exception;
}
