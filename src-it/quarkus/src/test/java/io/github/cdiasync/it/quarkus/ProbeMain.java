package io.github.cdiasync.it.quarkus;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.quarkus.arc.Arc;
import io.quarkus.arc.ManagedContext;
import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.QuarkusApplication;
import io.quarkus.runtime.annotations.QuarkusMain;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The way to the probe in a Quarkus application. It runs once the application has started. */
@QuarkusMain
public class ProbeMain implements QuarkusApplication {
  static final String READY = "The probe's port is ";

  @Override
  public int run(String... args) throws IOException {
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext("/", ProbeMain::answer);
    http.setExecutor(request -> new Thread(request, "request").start());
    http.start();
    System.out.println(READY + http.getAddress().getPort());
    Quarkus.waitForExit();
    return 0;
  }

  private static void answer(HttpExchange exchange) throws IOException {
    ManagedContext request = Arc.container().requestContext();
    request.activate();
    byte[] reply;
    try {
      reply =
          (byte[])
              Class.forName("io.github.cdiasync.it.harness.probe.Probe")
                  .getMethod("answer", BeanManager.class, InputStream.class)
                  .invoke(null, Arc.container().beanManager(), exchange.getRequestBody());
    } catch (ReflectiveOperationException e) {
      throw new IOException(e);
    } finally {
      request.terminate();
    }
    exchange.sendResponseHeaders(200, 0);
    try (exchange) {
      exchange.getResponseBody().write(reply);
    }
  }
}
