package io.github.cdiasync.it.quarkus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Lets Quarkus take the same archives as the servers. Each unpacked WAR is built for production,
 * with the dependencies of this module in place of its own, and runs in a process of its own.
 */
public final class QuarkusHost {
  private record Application(Process process, Thread output, int port) {}

  private final Map<String, Application> applications = new ConcurrentHashMap<>();
  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Builder builder;
  private final List<String> java;

  private QuarkusHost(Builder builder, List<String> java) {
    this.builder = builder;
    this.java = java;
  }

  /** Takes the port, this module's folder, the folder of the WARs, and the command for a JVM. */
  public static void main(String[] args) throws IOException {
    var address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]));
    var builder = new Builder(Path.of(args[1]), Path.of(args[2]));
    HttpServer http = HttpServer.create(address, 0);
    http.createContext(
        "/", new QuarkusHost(builder, List.of(args).subList(3, args.length))::handle);
    http.setExecutor(request -> new Thread(request, "request").start());
    http.start();
    System.out.println("The host is ready");
  }

  /** Answers {@code /NAME/deploy}, {@code /NAME/undeploy} and {@code /NAME/probe}. */
  private void handle(HttpExchange exchange) throws IOException {
    String[] path = exchange.getRequestURI().getPath().split("/", -1);
    int status = 200;
    byte[] body = {};
    try {
      switch (path[2]) {
        case "deploy" -> start(path[1], builder.build(path[1]));
        case "undeploy" -> stop(applications.remove(path[1]));
        default ->
            body = probe(applications.get(path[1]), exchange.getRequestBody().readAllBytes());
      }
    } catch (Throwable e) {
      e.printStackTrace(System.out);
      status = 500;
      body = e.toString().getBytes(UTF_8);
    }
    exchange.sendResponseHeaders(status, 0);
    try (exchange) {
      exchange.getResponseBody().write(body);
    }
  }

  private void start(String name, Path jar) throws IOException {
    List<String> command = new ArrayList<>(java);
    command.addAll(List.of("-jar", jar.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    BufferedReader lines = process.inputReader(UTF_8);
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (line.startsWith(ProbeMain.READY)) {
        Thread output = new Thread(() -> follow(name, lines));
        int port = Integer.parseInt(line.substring(ProbeMain.READY.length()));
        applications.put(name, new Application(process, output, port));
        output.start();
        return;
      }
      System.out.println(line);
    }
    throw new IllegalStateException("The application did not start");
  }

  /** A test that stops the server signals the application. The host ends with it. */
  private void follow(String name, BufferedReader lines) {
    lines.lines().forEach(System.out::println);
    if (applications.containsKey(name)) {
      System.exit(0);
    }
  }

  private static void stop(Application application) throws InterruptedException {
    application.process.toHandle().destroy();
    application.output.join();
  }

  private byte[] probe(Application application, byte[] task)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + application.port))
            .POST(HttpRequest.BodyPublishers.ofByteArray(task))
            .build();
    return client.send(request, HttpResponse.BodyHandlers.ofByteArray()).body();
  }
}
