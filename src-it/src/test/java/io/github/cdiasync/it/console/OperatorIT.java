package io.github.cdiasync.it.console;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.Jndi;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.OnServer;
import io.github.cdiasync.it.harness.Platform;
import io.github.cdiasync.it.harness.Server;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.HttpConstraint;
import jakarta.servlet.annotation.ServletSecurity;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.Principal;
import java.sql.Connection;
import java.util.Base64;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.ObjectName;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

/** What an operator has beside the browser: a login by password, health and JMX. */
@OnServer
@Needs(SERVER)
class OperatorIT {
  static final String BASIC = "<login-config><auth-method>BASIC</auth-method></login-config>";

  /** Tells who the server thinks has called. */
  @ApplicationScoped
  static class Caller {
    @Inject Shop shop;
    @Inject Principal principal;

    @Async("mail")
    public void name() {
      shop.mail("called by " + principal.getName());
    }
  }

  @WebServlet("/call")
  @ServletSecurity(@HttpConstraint(rolesAllowed = "audit"))
  public static class CallServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject transient Caller caller;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {
      caller.name();
    }
  }

  static HttpResponse<String> getAs(String user, URI address) throws Exception {
    String login =
        Base64.getEncoder().encodeToString((user + ":" + Server.PASSWORD).getBytes(UTF_8));
    return HttpClient.newBuilder()
        .version(HttpClient.Version.HTTP_1_1)
        .build()
        .send(
            HttpRequest.newBuilder(address).header("Authorization", "Basic " + login).build(),
            HttpResponse.BodyHandlers.ofString());
  }

  private static Object jmx(App app, String application, String operation, String... arguments)
      throws Exception {
    return app.call(
        Shop.class,
        unused ->
            ManagementFactory.getPlatformMBeanServer()
                .invoke(
                    new ObjectName("io.github.cdiasync:type=Admin,application=" + application),
                    operation,
                    arguments,
                    null));
  }

  @Test
  void argumentsAreHiddenByDefaultAndAPausedCallKeepsItsCaller(Server server) throws Exception {
    App app =
        server.deploy(
            Shop.war("hidden", BASIC, Steps.class, OperatorIT.class)
                .setting("console.role", Server.ROLE));
    Steps.makeWork(app);
    Steps.awaitDeadLetters(app, 3);
    String list = getAs(Server.USER, app.address("/cdi-async/calls?state=dead")).body();
    Matcher links = Pattern.compile("call\\?id&#61;([\\w-]+)").matcher(list);

    assertThat(app.get("/cdi-async/").statusCode()).isEqualTo(401);
    assertThat(list).contains("Shop.invoice").doesNotContain("Zoë");
    assertThat(links.results().map(link -> link.group(1)).toList())
        .hasSize(3)
        .allSatisfy(
            id ->
                assertThat(getAs(Server.USER, app.address("/cdi-async/call?id=" + id)).body())
                    .contains("Hidden")
                    .doesNotContain("Zoë"));
    assertThat(getAs(Server.USER, app.address("/cdi-async/calls?key=third")).statusCode())
        .isEqualTo(400);

    jmx(app, "hidden", "pause", Caller.class.getName() + ".name");
    getAs("auditor", app.address("/call"));
    jmx(app, "hidden", "resume", Caller.class.getName() + ".name");
    Await.until("the call", () -> Steps.done(app).toString().contains("called by"));
    assertThat(Steps.done(app)).contains("called by auditor");
  }

  @Test
  void constraintOfTheApplicationCannotOpenTheConsole(Server server) throws Exception {
    String open =
        "<security-constraint><web-resource-collection><web-resource-name>all</web-resource-name>"
            + "<url-pattern>/cdi-async/*</url-pattern></web-resource-collection></security-constraint>";
    App app = server.deploy(Shop.war("open", open + BASIC).setting("console.role", Server.ROLE));

    assertThat(app.get("/cdi-async/").statusCode()).isIn(401, 403);
    assertThat(getAs("guest", app.address("/cdi-async/")).statusCode()).isEqualTo(403);
  }

  @Test
  void withNoRoleItIsOffAndHealthFollowsTheDatabase(Server server) throws Exception {
    App app =
        server.deploy(Shop.war("off", BASIC, OperatorIT.class).setting("jdbc.consumers", "0"));

    assertThat(getAs(Server.USER, app.address("/cdi-async/")).statusCode()).isEqualTo(404);
    assertThat(app.log()).contains("set cdi-async.console.role");
    assumeThat(Platform.current())
        .as("a server with MicroProfile Health")
        .isNotEqualTo(Platform.GLASSFISH);
    assertThat(health(server, app, "ready"))
        .contains("cdi-async-store")
        .doesNotContain("unreachable", "DOWN");
    app.run(Shop.class, unused -> dropATable());
    assertThat(health(server, app, "ready")).contains("DOWN", "unreachable");
    assertThat(health(server, app, "live")).contains("cdi-async-stalls").doesNotContain("DOWN");
  }

  private static String health(Server server, App app, String kind) throws Exception {
    return Platform.current().isPayara()
        ? getAs(Server.USER, app.address("/").resolve("/health/" + kind)).body()
        : server.admin("/subsystem=microprofile-health-smallrye:check-" + kind);
  }

  private static void dropATable() throws Exception {
    Properties settings = new Properties();
    try (InputStream in = Shop.class.getResourceAsStream("/META-INF/cdi-async.properties");
        Connection connection =
            Jndi.lookUp("java:comp/DefaultDataSource", DataSource.class).getConnection();
        var statement = connection.createStatement()) {
      settings.load(in);
      statement.execute("drop table " + settings.get("cdi-async.jdbc.table-prefix") + "calls");
    }
  }
}
