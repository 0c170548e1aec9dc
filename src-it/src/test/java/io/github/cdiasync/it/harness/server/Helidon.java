package io.github.cdiasync.it.harness.server;

import io.github.cdiasync.it.harness.probe.Probe;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Helidon MP, which needs the application on its own class path. So each gets a new process. */
final class Helidon extends SeContainers {
  private final List<Path> application = new ArrayList<>();
  private int webPort;

  Helidon() {
    super(runtimeJars());
  }

  @Override
  void install() throws IOException {
    if (Runtime.version().feature() < 21) {
      throw new IllegalStateException("Helidon needs Java 21 or newer: set JAVA_HOME");
    }
    super.install();
  }

  @Override
  List<String> systemProperties() throws IOException {
    webPort = freePort();
    return List.of(
        "-Dserver.host=127.0.0.1",
        "-Dserver.port=" + webPort,
        "-Dmp.initializer.allow=true",
        "-Dmp.initializer.no-warn=true",
        "-Dhelidon.serialFilter.missing.action=IGNORE"); // Tests arrive serialised.
  }

  @Override
  List<Path> classPath() {
    return Stream.concat(application.stream(), super.classPath().stream()).toList();
  }

  @Override
  void unpack(Path archive, Path folder) throws Exception {
    for (String running : deployed()) {
      undeploy(running);
    }
    kill();
    super.unpack(archive, folder);
    application.clear();
    application.add(folder.resolve("WEB-INF/classes"));
    application.addAll(Folders.list(folder.resolve("WEB-INF/lib")));
    start();
  }

  @Override
  public URI address(String contextRoot, String path) {
    return path.equals(Probe.PATH)
        ? super.address(contextRoot, path)
        : URI.create("http://127.0.0.1:" + webPort + path);
  }
}
