package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.Platform;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Payara Micro, with its own configuration changed to stay on loopback. */
final class PayaraMicro extends AsadminServer {
  private final Path domainXml = work.resolve("domain.xml");

  @Override
  void install() throws IOException {
    if (Platform.current() == Platform.PAYARA_MICRO_7 && Runtime.version().feature() < 21) {
      throw new IllegalStateException("Payara Micro 7 needs Java 21 or newer: set JAVA_HOME");
    }
    try (FileSystem jar = FileSystems.newFileSystem(home())) {
      Files.copy(jar.getPath("MICRO-INF/domain/domain.xml"), domainXml);
    }
    Folders.replace(domainXml, "<network-listener ", "<network-listener address=\"127.0.0.1\" ");
    Folders.replace(
        domainXml,
        "<hazelcast-config-specific-configuration enabled=\"true\"",
        "<hazelcast-config-specific-configuration enabled=\"false\"");
    Folders.replace(
        domainXml,
        "<phone-home-runtime-configuration>",
        "<phone-home-runtime-configuration enabled=\"false\">");
    Folders.replace(domainXml, ";AUTO_SERVER=TRUE", "");
  }

  @Override
  List<String> bootCommand() throws IOException {
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    command.addAll(jvmOptions());
    command.add("-Djava.io.tmpdir=" + Folders.recreate(work.resolve("tmp")));
    command.addAll(List.of("-jar", home().toString(), "--domainconfig", domainXml.toString()));
    command.addAll(List.of("--nocluster", "--nohazelcast", "--disablephonehome"));
    command.addAll(List.of("--port", Integer.toString(port())));
    // Payara Micro reads only the last of several files.
    List<String> lines = new ArrayList<>();
    for (Path script : scripts("payara")) {
      lines.addAll(Files.readAllLines(script));
    }
    command.addAll(
        List.of(
            "--postbootcommandfile",
            Files.write(work.resolve("postboot.asadmin"), lines).toString()));
    command.addAll(List.of("--deploy", asadminWar().toString()));
    return command;
  }

  @Override
  String readyText() {
    return " ready in ";
  }

  @Override
  void booted() throws Exception {
    // Payara Micro boots on after a command has failed.
    List<String> failures =
        log()
            .lines()
            .filter(
                line ->
                    line.matches(".*Boot Command \\S+ failed.*")
                        && !line.contains("already exists"))
            .toList();
    if (!failures.isEmpty()) {
      throw new IllegalStateException(String.join("\n", failures));
    }
    createUsers();
  }
}
