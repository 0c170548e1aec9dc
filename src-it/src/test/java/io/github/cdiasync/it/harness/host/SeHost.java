package io.github.cdiasync.it.harness.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import jakarta.enterprise.context.control.RequestContextController;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Lets a CDI SE implementation take the same archives as the servers: each unpacked WAR gets a
 * class loader and a container of its own, started with discovery as a standalone program would
 * start it.
 */
public final class SeHost {
  private record Application(ClassLoader loader, SeContainer container) {}

  private final Map<String, Application> applications = new ConcurrentHashMap<>();
  private final Path folder;

  private SeHost(Path folder) {
    this.folder = folder;
  }

  public static void main(String[] args) throws IOException {
    var address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]));
    HttpServer http = HttpServer.create(address, 0);
    SeHost host = new SeHost(Path.of(args[1]));
    if (System.getProperty("server.platform").equals("openwebbeans-se")) {
      // It has no shutdown hook of its own.
      Runtime.getRuntime().addShutdownHook(new Thread(host::undeployAll));
    }
    http.createContext("/", host::handle);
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
        case "deploy" -> deploy(path[1]);
        case "undeploy" -> undeploy(path[1]);
        default -> body = probe(applications.get(path[1]), exchange.getRequestBody());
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

  private void deploy(String name) throws IOException {
    Path webInf = folder.resolve(name).resolve("WEB-INF");
    Path metaInf = Files.createDirectories(webInf.resolve("classes/META-INF"));
    Files.move(webInf.resolve("beans.xml"), metaInf.resolve("beans.xml"));
    boolean onClassPath = System.getProperty("java.class.path").contains(webInf.toString());
    ClassLoader loader = onClassPath ? getClass().getClassLoader() : newLoader(name, webInf);
    Thread.currentThread().setContextClassLoader(loader);
    SeContainer container =
        SeContainerInitializer.newInstance().setClassLoader(loader).initialize();
    applications.put(name, new Application(loader, container));
  }

  private static ClassLoader newLoader(String name, Path webInf) throws IOException {
    List<URL> classPath = new ArrayList<>(List.of(webInf.resolve("classes").toUri().toURL()));
    try (Stream<Path> jars = Files.list(webInf.resolve("lib"))) {
      for (Path jar : jars.sorted().toList()) {
        classPath.add(jar.toUri().toURL());
      }
    }
    return new URLClassLoader(name, classPath.toArray(URL[]::new), SeHost.class.getClassLoader());
  }

  private void undeploy(String name) throws IOException {
    Application application = applications.remove(name);
    Thread.currentThread().setContextClassLoader(application.loader());
    application.container().close();
    if (application.loader() instanceof URLClassLoader own) {
      own.close();
    }
  }

  private void undeployAll() {
    try {
      for (String name : applications.keySet()) {
        undeploy(name);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] probe(Application application, InputStream request)
      throws ReflectiveOperationException {
    Thread.currentThread().setContextClassLoader(application.loader());
    var controllers = application.container().select(RequestContextController.class);
    RequestContextController requestContext = controllers.get();
    requestContext.activate();
    try {
      return (byte[])
          application
              .loader()
              .loadClass("io.github.cdiasync.it.harness.probe.Probe")
              .getMethod("answer", BeanManager.class, InputStream.class)
              .invoke(null, application.container().getBeanManager(), request);
    } finally {
      requestContext.deactivate();
      controllers.destroy(requestContext);
    }
  }
}
