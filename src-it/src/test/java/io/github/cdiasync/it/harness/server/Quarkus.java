package io.github.cdiasync.it.harness.server;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The host in {@code src-it/quarkus}, which builds each archive and runs it. */
final class Quarkus extends ManagedServer {
  private final Path module = Path.of(System.getProperty("server.files"));

  @Override
  void install() {}

  @Override
  List<String> bootCommand() throws IOException {
    List<String> java = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    java.addAll(jvmOptions());
    java.add("-Dsun.net.httpserver.nodelay=true");
    List<String> command = new ArrayList<>(java);
    command.addAll(
        List.of(
            "-Djava.util.logging.manager=org.jboss.logmanager.LogManager",
            "-Dmaven.repo.local=" + System.getProperty("localRepository"),
            "-Dquarkus.analytics.disabled=true",
            "-cp",
            module.resolve("target/test-classes")
                + File.pathSeparator
                + Files.readString(module.resolve("target/class-path.txt")),
            "io.github.cdiasync.it.quarkus.QuarkusHost",
            Integer.toString(port()),
            module.toString(),
            work.resolve("apps").toString()));
    command.addAll(java);
    return command;
  }

  @Override
  String readyText() {
    return "The host is ready";
  }

  @Override
  Optional<String> add(Path archive) throws Exception {
    String name = nameOf(archive.getFileName().toString());
    Folders.unzip(archive, work.resolve("apps").resolve(name));
    return complaint(post("/" + name + "/deploy", ""));
  }

  @Override
  void remove(String fileName) throws Exception {
    bodyOf(post("/" + nameOf(fileName) + "/undeploy", ""));
  }
}
