package io.github.cdiasync.it.harness.server;

import static java.util.stream.Collectors.joining;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.host.SeHost;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A CDI implementation and the Jakarta APIs, in an {@link SeHost}. The WAR brings all else. */
class SeContainers extends ManagedServer {
  private final List<Path> implementation;
  private final Path host = work.resolve("host");

  SeContainers(List<Path> implementation) {
    this.implementation = implementation;
  }

  @Override
  void install() throws IOException {
    Folders.unzip(Archive.emptyWar("host").classes(SeHost.class).writeTo(work), host);
  }

  List<Path> classPath() {
    List<Path> entries = new ArrayList<>(List.of(host.resolve("WEB-INF/classes")));
    entries.addAll(implementation);
    entries.addAll(apiJars());
    return entries;
  }

  List<String> systemProperties() throws IOException {
    return List.of();
  }

  @Override
  List<String> bootCommand() throws IOException {
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    command.addAll(jvmOptions());
    command.add("-Dsun.net.httpserver.nodelay=true");
    command.addAll(systemProperties());
    command.addAll(
        List.of(
            "-cp", classPath().stream().map(Path::toString).collect(joining(File.pathSeparator))));
    command.addAll(
        List.of(SeHost.class.getName(), Integer.toString(port()), work.resolve("apps").toString()));
    return command;
  }

  @Override
  String readyText() {
    return "The host is ready";
  }

  @Override
  Optional<String> add(Path archive) throws Exception {
    String name = nameOf(archive.getFileName().toString());
    unpack(archive, work.resolve("apps").resolve(name));
    return complaint(post("/" + name + "/deploy", ""));
  }

  void unpack(Path archive, Path folder) throws Exception {
    Folders.unzip(archive, folder);
  }

  @Override
  void remove(String fileName) throws Exception {
    bodyOf(post("/" + nameOf(fileName) + "/undeploy", ""));
  }
}
