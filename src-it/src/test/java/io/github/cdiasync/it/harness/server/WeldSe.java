package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.ClassPath;
import io.github.cdiasync.it.harness.host.WeldSeHost;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Weld SE and the Jakarta APIs, in a {@link WeldSeHost}. Anything else comes with the WAR. */
final class WeldSe extends ManagedServer {
  private final List<String> classPath = new ArrayList<>();

  @Override
  void install() throws IOException {
    Path host = work.resolve("host");
    Folders.unzip(Archive.emptyWar("host").classes(WeldSeHost.class).writeTo(work), host);
    classPath.add(host.resolve("WEB-INF/classes").toString());
    Stream.of("weld-*", "jboss-logging", "jboss-classfilewriter", "jakarta.*")
        .flatMap(artifactId -> ClassPath.jars(artifactId).stream())
        .forEach(jar -> classPath.add(jar.toString()));
  }

  @Override
  List<String> bootCommand() {
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    command.addAll(jvmOptions());
    command.add("-Dsun.net.httpserver.nodelay=true");
    command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath)));
    command.addAll(
        List.of(
            WeldSeHost.class.getName(), Integer.toString(port()), work.resolve("apps").toString()));
    return command;
  }

  @Override
  String readyText() {
    return "Weld SE is ready";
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

  @Override
  String command(String command) {
    throw new UnsupportedOperationException("Weld SE has no administration commands");
  }
}
