package io.github.cdiasync.it.harness.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.ClassPath;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The life of a server's process, and what all platforms do alike. */
public abstract class ManagedServer implements Server {
  /** This run's files: configuration, archives, journal and {@code server.log}. */
  final Path work;

  private final Path log;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Set<String> deployed = new HashSet<>();
  private ChildProcess process;
  private int port;
  private boolean configured;
  private Throwable bootFailure;

  ManagedServer() {
    this(Platform.current().id());
  }

  ManagedServer(String folder) {
    work = Path.of(System.getProperty("server.work"), folder);
    log = work.resolve("server.log");
    try {
      Files.createFile(Folders.recreate(work).resolve(log));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Another WildFly beside the run's own, with none of the scripts applied. The test must kill it.
   */
  public static ManagedServer secondWildFly() {
    return new WildFly("wildfly-2") {
      @Override
      void configure() {}
    };
  }

  public static ManagedServer of(Platform platform) {
    return switch (platform) {
      case QUARKUS -> new Quarkus();
      case WELD_SE -> new SeContainers(ClassPath.jars("weld-*", "jboss-classfilewriter"));
      case OPENWEBBEANS_SE -> new SeContainers(runtimeJars());
      case HELIDON -> new Helidon();
      case TOMCAT_WELD, TOMCAT_OPENWEBBEANS -> new Tomcat(platform == Platform.TOMCAT_WELD);
      case GLASSFISH -> new GlassFish();
      case WILDFLY -> new WildFly(platform.id());
      case PAYARA_MICRO_6, PAYARA_MICRO_7 -> new PayaraMicro();
      case PAYARA_SERVER -> new PayaraServer();
    };
  }

  /** Writes the server's files, before its first boot. */
  abstract void install() throws Exception;

  abstract List<String> bootCommand() throws Exception;

  /** What the server logs when it has booted. */
  abstract String readyText();

  /** Sets the running server up, after its first boot. */
  void configure() throws Exception {}

  /** Whether the server starts the applications again that it had when it ended. */
  boolean remembersApplications() {
    return false;
  }

  /** Runs after each boot. Whatever is not among {@link #deployed} has to be gone by its end. */
  void booted() throws Exception {}

  /** Deploys, and returns the server's complaint if that fails. */
  abstract Optional<String> add(Path archive) throws Exception;

  abstract void remove(String fileName) throws Exception;

  String command(String command) throws Exception {
    throw new UnsupportedOperationException("This platform has no administration commands");
  }

  Map<String, String> environment() {
    return Map.of();
  }

  @Override
  public App deploy(Archive archive) throws Exception {
    return deploy(archive.writeTo(work.resolve("archives")));
  }

  @Override
  public App deploy(Path archive) throws Exception {
    start();
    String fileName = archive.getFileName().toString();
    App app = new App(this, http, fileName, nameOf(fileName), log().length());
    Optional<String> complaint = add(archive);
    if (complaint.isPresent()) {
      throw new DeploymentRefused(complaint.get() + "\n" + app.log());
    }
    deployed.add(fileName);
    return app;
  }

  @Override
  public void undeploy(String fileName) throws Exception {
    deployed.remove(fileName);
    remove(fileName);
  }

  /** The file names of the archives that are deployed now. */
  public Set<String> deployed() {
    return Set.copyOf(deployed);
  }

  @Override
  public String admin(String command) throws Exception {
    start();
    return command(command);
  }

  @Override
  public String jcmd(String... command) throws Exception {
    List<String> line =
        new ArrayList<>(List.of(ChildProcess.jdkTool("jcmd"), Long.toString(pid())));
    line.addAll(List.of(command));
    return ChildProcess.run(line, Map.of(), work);
  }

  @Override
  public long pid() throws Exception {
    start();
    return process.jvm().pid();
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public URI address(String contextRoot, String path) {
    return URI.create("http://127.0.0.1:" + port() + "/" + contextRoot + path);
  }

  @Override
  public String log() throws IOException {
    return new String(Files.readAllBytes(log), UTF_8);
  }

  @Override
  public void stop() throws Exception {
    try {
      process.terminate();
    } finally {
      kill();
    }
  }

  @Override
  public void kill() {
    endProcess();
    deployed.clear();
  }

  @Override
  public void restart() throws Exception {
    restartAfter(ChildProcess::terminate);
  }

  @Override
  public void crashAndRestart() throws Exception {
    restartAfter(ChildProcess::kill);
  }

  private interface Ending {
    void end(ChildProcess process) throws Exception;
  }

  private void restartAfter(Ending ending) throws Exception {
    if (!remembersApplications()) {
      throw new UnsupportedOperationException(
          Platform.current().id() + " forgets its applications. Use stop(), and deploy again.");
    }
    start();
    try {
      ending.end(process);
    } finally {
      endProcess();
    }
    start();
  }

  private void endProcess() {
    if (process != null) {
      process.kill();
      process = null;
    }
  }

  final void start() {
    if (bootFailure == null && process == null) {
      try {
        if (!configured) {
          install();
        }
        bootWithOneRetry();
        if (!configured) {
          configure();
          configured = true;
        }
        booted();
      } catch (Exception | AssertionError e) {
        kill();
        bootFailure = e;
      }
    }
    if (bootFailure != null) {
      throw new IllegalStateException("The server did not start; see " + log, bootFailure);
    }
  }

  // Another process may take a free port first, and Payara Micro 7 can deadlock while it boots.
  private void bootWithOneRetry() throws Exception {
    try {
      boot();
    } catch (AssertionError first) {
      System.err.println("Booting again: " + first.getMessage());
      endProcess();
      boot();
    }
  }

  private void boot() throws Exception {
    port = freePort();
    int start = log().length();
    process = new ChildProcess(bootCommand(), environment(), log);
    Await.until(
        "the server to boot",
        () -> {
          if (!process.isAlive()) {
            throw new AssertionError("The server ended while it booted");
          }
          return log().indexOf(readyText(), start) >= 0;
        });
  }

  /** The server as Maven fetched it. */
  static Path home() {
    Path folder = Path.of(System.getProperty("server.files"));
    try {
      List<Path> fetched = Folders.list(folder);
      if (fetched.size() != 1) {
        throw new IllegalStateException(folder + " must hold one server. Run mvn clean.");
      }
      return fetched.get(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The jars that the platform's file in {@code src-it/runtimes} names, with their own. */
  static List<Path> runtimeJars() {
    try {
      List<Path> jars = Folders.list(Path.of(System.getProperty("server.jars")));
      if (jars.isEmpty()) {
        throw new IllegalStateException("No jars are fetched. Start these tests with src-it/run.");
      }
      return jars;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** What every server has, and tests expect of other platforms too. */
  static List<Path> apiJars() {
    return ClassPath.jars("jakarta.*", "jboss-logging");
  }

  static List<String> jvmOptions() {
    List<String> options =
        new ArrayList<>(List.of(System.getProperty("server.jvm.options").split(" +")));
    options.add("-Djava.net.preferIPv4Stack=true");
    options.add("-Dserver.platform=" + Platform.current().id());
    options.add("-Dserver.work=" + System.getProperty("server.work"));
    return options;
  }

  /**
   * The scripts to apply: each that users get, twice, to show that this is safe; then those that
   * only the tests need.
   */
  static List<Path> scripts(String folder) throws IOException {
    List<Path> scripts = new ArrayList<>();
    for (Path script :
        Folders.list(Path.of(System.getProperty("server.config"), folder).normalize())) {
      scripts.addAll(List.of(script, script));
    }
    scripts.addAll(Folders.list(ClassPath.tests().resolve(folder)));
    return scripts;
  }

  static String nameOf(String fileName) {
    return fileName.substring(0, fileName.lastIndexOf('.'));
  }

  static int freePort() throws IOException {
    try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  HttpResponse<String> get(String path) throws IOException, InterruptedException {
    return send(path, HttpRequest.newBuilder());
  }

  HttpResponse<String> post(String path, String body) throws IOException, InterruptedException {
    return send(path, HttpRequest.newBuilder().POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private HttpResponse<String> send(String path, HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return http.send(
        request.uri(URI.create("http://127.0.0.1:" + port() + path)).timeout(Await.LIMIT).build(),
        HttpResponse.BodyHandlers.ofString());
  }

  static Optional<String> complaint(HttpResponse<String> response) {
    return response.statusCode() == 200 ? Optional.empty() : Optional.of(response.body());
  }

  static String bodyOf(HttpResponse<String> response) {
    if (response.statusCode() != 200) {
      throw new IllegalStateException(response + ": " + response.body());
    }
    return response.body();
  }
}
