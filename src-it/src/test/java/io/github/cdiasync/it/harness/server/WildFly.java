package io.github.cdiasync.it.harness.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;

import io.github.cdiasync.it.harness.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** WildFly's default standalone configuration. Archives go through the deployment scanner. */
class WildFly extends ManagedServer {
  private final Path base = work.resolve("standalone");
  private final Path deployments = base.resolve("deployments");
  private int managementPort;

  WildFly(String folder) {
    super(folder);
  }

  @Override
  void install() throws Exception {
    Path configuration = base.resolve("configuration");
    Folders.copy(home().resolve("standalone/configuration"), configuration);
    Folders.replace(
        configuration.resolve("standalone.xml"),
        "scan-interval=\"5000\"",
        "scan-interval=\"50\" auto-deploy-zipped=\"false\"");
    for (Map.Entry<String, String> user : ROLES.entrySet()) {
      byte[] digest =
          MessageDigest.getInstance("MD5")
              .digest((user.getKey() + ":ApplicationRealm:" + PASSWORD).getBytes(UTF_8));
      String start = "\n" + user.getKey() + "=";
      Files.writeString(
          configuration.resolve("application-users.properties"),
          start + HexFormat.of().formatHex(digest),
          APPEND);
      Files.writeString(
          configuration.resolve("application-roles.properties"), start + user.getValue(), APPEND);
    }
  }

  @Override
  List<String> bootCommand() throws IOException {
    if (deployed().isEmpty()) {
      Folders.recreate(deployments);
    }
    managementPort = freePort();
    return List.of(
        "sh",
        home().resolve("bin/standalone.sh").toString(),
        "-b=127.0.0.1",
        "-bmanagement=127.0.0.1",
        "-Djboss.server.base.dir=" + base,
        "-Djboss.deployment.scanner.rollback.on.failure=true",
        "-Djboss.http.port=" + port(),
        "-Djboss.https.port=" + freePort(),
        "-Djboss.management.http.port=" + managementPort);
  }

  @Override
  Map<String, String> environment() {
    return Map.of("JAVA_OPTS", String.join(" ", jvmOptions()));
  }

  @Override
  String readyText() {
    return "WFLYSRV0025";
  }

  @Override
  boolean remembersApplications() {
    return true;
  }

  @Override
  void configure() throws Exception {
    for (Path script : scripts("wildfly")) {
      cli(script);
    }
  }

  @Override
  Optional<String> add(Path archive) throws Exception {
    String fileName = archive.getFileName().toString();
    Files.copy(archive, deployments.resolve(fileName));
    Files.createFile(marker(fileName, "dodeploy"));
    Path failed = marker(fileName, "failed");
    Await.until(
        fileName + " to deploy",
        () ->
            (Files.exists(marker(fileName, "deployed")) || Files.exists(failed))
                && Files.notExists(marker(fileName, "isdeploying")));
    if (Files.notExists(failed)) {
      return Optional.empty();
    }
    String complaint = Files.readString(failed);
    Files.delete(deployments.resolve(fileName));
    Files.deleteIfExists(failed);
    return Optional.of(complaint);
  }

  @Override
  void remove(String fileName) throws Exception {
    Files.delete(deployments.resolve(fileName));
    Files.deleteIfExists(marker(fileName, "deployed"));
    Path undeployed = marker(fileName, "undeployed");
    Await.until(
        fileName + " to undeploy",
        () -> Files.exists(undeployed) && Files.notExists(marker(fileName, "isundeploying")));
    Files.deleteIfExists(undeployed);
  }

  @Override
  String command(String command) throws Exception {
    return cli(Files.writeString(work.resolve("command.cli"), command));
  }

  private Path marker(String fileName, String state) {
    return deployments.resolve(fileName + "." + state);
  }

  private String cli(Path script) throws Exception {
    return ChildProcess.run(
        List.of(
            "sh",
            home().resolve("bin/jboss-cli.sh").toString(),
            "--connect",
            "--controller=127.0.0.1:" + managementPort,
            "--timeout=" + Await.LIMIT.toMillis(),
            "--file=" + script),
        environment(),
        work);
  }
}
