package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.ClassPath;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Tomcat with a CDI implementation and the Jakarta APIs, each where its users put it: Weld in the
 * WAR, and OpenWebBeans in the server's {@code lib}.
 */
final class Tomcat extends ManagedServer {
  private final Path base = work.resolve("base");
  private final boolean weld;

  Tomcat(boolean weld) {
    this.weld = weld;
  }

  @Override
  void install() throws IOException {
    Folders.copy(ClassPath.tests().resolve("tomcat"), base);
    if (!weld) {
      copyJars(base.resolve("lib"));
    }
  }

  /** Copies one version of each artifact, and none that Tomcat has. */
  private static void copyJars(Path folder) throws IOException {
    Files.createDirectories(folder);
    Set<String> present =
        new HashSet<>(Set.of("jakarta.servlet-api", "jakarta.el-api", "jakarta.annotation-api"));
    for (List<Path> jars : List.of(runtimeJars(), apiJars())) {
      for (Path jar : jars) {
        String name = jar.getFileName().toString();
        if (present.add(name.replaceFirst("-\\d.*", ""))) {
          Files.copy(jar, folder.resolve(name));
        }
      }
    }
  }

  @Override
  List<String> bootCommand() {
    Path bin = home().resolve("bin");
    List<String> command = new ArrayList<>(List.of(ChildProcess.jdkTool("java")));
    command.addAll(jvmOptions());
    // As catalina.sh does, for Tomcat's clean-up after an application.
    for (String opened : List.of("lang", "lang.reflect", "io", "util", "util.concurrent")) {
      command.add("--add-opens=java.base/java." + opened + "=ALL-UNNAMED");
    }
    command.addAll(
        List.of(
            "--add-opens=java.rmi/sun.rmi.transport=ALL-UNNAMED",
            "-Dcatalina.home=" + home(),
            "-Dcatalina.base=" + base,
            "-Dhttp.port=" + port(),
            "-cp",
            bin.resolve("bootstrap.jar") + File.pathSeparator + bin.resolve("tomcat-juli.jar"),
            "org.apache.catalina.startup.Bootstrap"));
    return command;
  }

  @Override
  String readyText() {
    return "Server startup in";
  }

  @Override
  Optional<String> add(Path archive) throws Exception {
    String fileName = archive.getFileName().toString();
    Path folder = base.resolve("webapps").resolve(nameOf(fileName));
    Folders.unzip(archive, folder);
    if (weld) {
      copyJars(folder.resolve("WEB-INF/lib"));
    } else {
      Files.copy(base.resolve("openwebbeans-web.xml"), folder.resolve("WEB-INF/web.xml"));
    }
    String answer = manage("deploy?war=" + folder.toUri() + "&path=/" + nameOf(fileName));
    if (answer.startsWith("OK")) {
      return Optional.empty();
    }
    remove(fileName);
    return Optional.of(answer);
  }

  @Override
  void remove(String fileName) throws Exception {
    String answer = manage("undeploy?path=/" + nameOf(fileName));
    if (!answer.startsWith("OK")) {
      throw new IllegalStateException(answer);
    }
  }

  private String manage(String command) throws Exception {
    return bodyOf(get("/manager/" + command));
  }
}
