package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.Await;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Payara Server's default domain. It listens on every address whatever its settings say, so it
 * starts only where loopback is the one interface. There its usual ports are free too.
 */
final class PayaraServer extends AsadminServer {
  private final Path domains = work.resolve("domains");

  @Override
  void install() throws IOException {
    for (NetworkInterface network : Collections.list(NetworkInterface.getNetworkInterfaces())) {
      if (!network.isLoopback()) {
        throw new IllegalStateException(
            "Payara Server would listen on "
                + network.getName()
                + ". Start these tests with src-it/run.");
      }
    }
    Folders.copy(home().resolve("glassfish/domains/domain1"), domains.resolve("domain1"));
    Path domainXml = domains.resolve("domain1/config/domain.xml");
    Folders.replace(
        domainXml,
        "<hazelcast-config-specific-configuration></hazelcast-config-specific-configuration>",
        "<hazelcast-config-specific-configuration enabled=\"false\"/>"
            + "<phone-home-runtime-configuration enabled=\"false\"/>");
    Folders.replace(domainXml, ";AUTO_SERVER=TRUE", "");
    Folders.replace(
        domainXml,
        "<jvm-options>-Xmx512m</jvm-options>",
        jvmOptions().stream()
            .map(option -> "<jvm-options>" + option + "</jvm-options>")
            .collect(Collectors.joining()));
  }

  @Override
  public int port() {
    return 8080;
  }

  @Override
  List<String> bootCommand() {
    return asadminCommand(
        "start-domain", "--verbose", "--domaindir", domains.toString(), "domain1");
  }

  @Override
  String readyText() {
    return "startup time :";
  }

  @Override
  void configure() throws Exception {
    for (String folder : List.of("payara", "payara-server")) {
      for (Path script : scripts(folder)) {
        ChildProcess.run(asadminCommand("multimode", "--file", script.toString()), Map.of(), work);
      }
    }
    ChildProcess.run(asadminCommand("deploy", asadminWar().toString()), Map.of(), work);
    createUsers();
  }

  @Override
  boolean remembersApplications() {
    return true;
  }

  @Override
  void booted() throws Exception {
    List<String> wanted = deployed().stream().map(ManagedServer::nameOf).toList();
    // It says that it has booted before it loads them.
    int boot = log().lastIndexOf("Launching Payara Server");
    for (String name : wanted) {
      Await.until(
          name + " to start", () -> log().indexOf("Loading application [" + name + "]", boot) >= 0);
    }
    for (Path application : Folders.list(domains.resolve("domain1/applications"))) {
      String name = application.getFileName().toString();
      if (!name.equals("asadmin") && !name.startsWith("__") && !wanted.contains(name)) {
        command("undeploy " + name);
      }
    }
  }

  private List<String> asadminCommand(String... words) {
    List<String> command = new ArrayList<>();
    command.addAll(
        List.of(ChildProcess.jdkTool("java"), "-XX:TieredStopAtLevel=1", "-Duser.home=" + work));
    command.addAll(
        List.of("-jar", home().resolve("glassfish/lib/client/appserver-cli.jar").toString()));
    command.addAll(List.of(words));
    return command;
  }
}
