package io.github.cdiasync.quarkus.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.test.QuarkusUnitTest;
import io.quarkus.test.common.http.TestHTTPResource;
import jakarta.annotation.security.RolesAllowed;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import org.jboss.shrinkwrap.api.asset.StringAsset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class WebTest {
  @RegisterExtension
  static final QuarkusUnitTest QUARKUS =
      new QuarkusUnitTest()
          .withApplicationRoot(
              jar ->
                  jar.addAsResource(
                      new StringAsset(
                          """
                          cdi-async.strict=all
                          cdi-async.executor.default.max-threads=1
                          quarkus.http.host=127.0.0.1
                          quarkus.http.test-port=0
                          quarkus.http.auth.basic=true
                          quarkus.security.users.embedded.enabled=true
                          quarkus.security.users.embedded.plain-text=true
                          quarkus.security.users.embedded.users.ada=secret
                          quarkus.security.users.embedded.roles.ada=staff
                          quarkus.security.users.embedded.users.bob=secret
                          quarkus.security.users.embedded.roles.bob=customers
                          """),
                      "application.properties"))
          .overrideRuntimeConfigKey("cdi-async.console.role", "staff");

  @TestHTTPResource URI root;

  @ApplicationScoped
  static class Reports {
    @Inject SecurityIdentity identity;

    @Async
    @RolesAllowed("staff")
    CompletableFuture<String> author() {
      return completedFuture(identity.getPrincipal().getName());
    }
  }

  @WebServlet("/report")
  public static class ReportServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Inject transient Reports reports;

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().write(reports.author().exceptionally(Throwable::toString).join());
    }
  }

  @Test
  void callHasThePrincipalAndTheRolesOfItsOwnCaller() throws Exception {
    assertThat(get("report", "ada").body()).isEqualTo("ada");
    assertThat(get("report", "").body()).contains("UnauthorizedException");
    assertThat(get("report", "bob").body()).contains("ForbiddenException");
  }

  @Test
  void consoleShowsTheMethodsToItsRole() throws Exception {
    assertThat(get("cdi-async/", "ada").body()).contains("Reports.author");
  }

  @Test
  void consoleAsksForALoginAndRefusesOtherRoles() throws Exception {
    HttpResponse<String> anonymous = get("cdi-async/", "");
    assertThat(anonymous.statusCode()).isEqualTo(401);
    assertThat(anonymous.headers().firstValue("WWW-Authenticate")).isPresent();
    assertThat(get("cdi-async/", "bob").statusCode()).isEqualTo(403);
  }

  private HttpResponse<String> get(String path, String user) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(root.resolve("/" + path));
    if (!user.isEmpty()) {
      byte[] login = (user + ":secret").getBytes(UTF_8);
      request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login));
    }
    return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
