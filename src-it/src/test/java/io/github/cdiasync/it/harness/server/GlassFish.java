package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.ClassPath;
import io.github.cdiasync.it.harness.host.GlassFishRepair;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;

/** Embedded GlassFish, with its own configuration changed to stay on loopback. */
final class GlassFish extends AsadminServer {
  private final Path domainXml = work.resolve("domain.xml");
  private final Path logins = work.resolve("login.conf");

  @Override
  void install() throws IOException {
    extract("config/login.conf", logins);
  }

  private static void extract(String entry, Path file) throws IOException {
    try (FileSystem jar = FileSystems.newFileSystem(home())) {
      Files.write(file, Files.readAllBytes(jar.getPath(entry)));
    }
  }

  /** Written for each boot, since it holds the ports. */
  private void writeDomainXml() throws IOException {
    extract("org/glassfish/embed/domain.xml", domainXml);
    Folders.replace(domainXml, "0.0.0.0", "127.0.0.1");
    for (String usual : List.of("3700", "3820", "3920", "7676")) {
      Folders.replace(domainXml, "port=\"" + usual, "port=\"" + freePort());
    }
    Folders.replace(domainXml, "<network-listener ", "<network-listener address=\"127.0.0.1\" ");
  }

  @Override
  List<String> bootCommand() throws IOException {
    writeDomainXml();
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    command.addAll(jvmOptions());
    command.add("-Djava.security.auth.login.config=" + logins);
    command.add("-Djava.io.tmpdir=" + Folders.recreate(work.resolve("tmp")));
    command.addAll(List.of("-jar", home().toString(), "--domainConfigFile=" + domainXml));
    command.add("--httpPort=" + port());
    command.add("deploy --contextroot=asadmin " + asadminWar(GlassFishRepair.class));
    return command;
  }

  @Override
  String readyText() {
    return "GLASSFISH STARTED";
  }

  @Override
  void booted() throws Exception {
    for (Path script : new LinkedHashSet<>(scripts("payara"))) {
      for (String line : Files.readAllLines(script)) {
        if (line.matches("[a-z].*")) {
          command(line);
        }
      }
    }
    // The default data source is H2, as on the other servers. Durable calls do not support Derby.
    command("add-library " + ClassPath.jars("h2").get(0));
    command(
        "create-jdbc-connection-pool --datasourceclassname=org.h2.jdbcx.JdbcDataSource"
            + " --restype=javax.sql.DataSource --property=URL=jdbc\\:h2\\:"
            + work.resolve("tmp/default")
            + " H2Pool");
    command("set resources.jdbc-resource.jdbc/__default.pool-name=H2Pool");
    createUsers();
  }
}
