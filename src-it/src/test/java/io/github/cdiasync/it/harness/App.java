package io.github.cdiasync.it.harness;

import io.github.cdiasync.it.harness.probe.BeanAction;
import io.github.cdiasync.it.harness.probe.BeanFunction;
import io.github.cdiasync.it.harness.probe.Probe;
import io.github.cdiasync.it.harness.probe.Reply;
import io.github.cdiasync.it.harness.probe.Task;
import java.io.ByteArrayInputStream;
import java.io.ObjectInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import org.opentest4j.TestAbortedException;

/** A deployed application, seen from the test JVM. */
public final class App {
  private final Server server;
  private final HttpClient http;
  private final String fileName;
  private final String contextRoot;
  private final int logStart;

  public App(Server server, HttpClient http, String fileName, String contextRoot, int logStart) {
    this.server = server;
    this.http = http;
    this.fileName = fileName;
    this.contextRoot = contextRoot;
    this.logStart = logStart;
  }

  /** One WAR of this EAR. */
  public App module(String name) {
    return new App(server, http, fileName, name, logStart);
  }

  /**
   * Applies a function to a bean, inside the application. The class in which the function is
   * written must be in the archive; what it captures and returns must be serialisable.
   */
  @SuppressWarnings("unchecked") // The reply holds what the function returned.
  public <B, R> R call(Class<B> beanType, BeanFunction<B, R> function) throws Exception {
    return (R) execute(Task.onBean(beanType, function));
  }

  /** Like {@link #call}, with no result. */
  public <B> void run(Class<B> beanType, BeanAction<B> action) throws Exception {
    execute(Task.onBeanWithoutResult(beanType, action));
  }

  public HttpResponse<String> get(String path) throws Exception {
    return http.send(request(path).build(), BodyHandlers.ofString());
  }

  public HttpResponse<String> post(String path, String contentType, String body) throws Exception {
    return http.send(
        request(path)
            .header("Content-Type", contentType)
            .POST(BodyPublishers.ofString(body))
            .build(),
        BodyHandlers.ofString());
  }

  /** What the server has logged since this deployment began. */
  public String log() throws Exception {
    return server.log().substring(logStart);
  }

  public void awaitLog(String text) throws Exception {
    Await.until("the server to log: " + text, () -> log().contains(text));
  }

  public void undeploy() throws Exception {
    server.undeploy(fileName);
  }

  Object execute(Task task) throws Exception {
    HttpResponse<byte[]> response =
        http.send(
            request(Probe.PATH).POST(BodyPublishers.ofByteArray(Probe.serialise(task))).build(),
            BodyHandlers.ofByteArray());
    if (response.statusCode() != 200) {
      throw new AssertionError(response + "\n" + log());
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(response.body()))) {
      Reply reply = (Reply) in.readObject();
      return switch (reply.kind()) {
        case RETURNED -> reply.value();
        case ABORTED -> throw new TestAbortedException((String) reply.value());
        case FAILED -> throw new AssertionError(reply.value());
      };
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(address(path)).timeout(Await.LIMIT);
  }

  public URI address(String path) {
    return server.address(contextRoot, path);
  }
}
