package io.github.cdiasync.it.selfcalls;

import static io.github.cdiasync.it.harness.Feature.SERVLETS;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_OPENWEBBEANS;
import static io.github.cdiasync.it.harness.Platform.TOMCAT_WELD;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.DeploymentRefused;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.context.Dependent;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

@InContainer
@Needs(SERVLETS)
class ServletIT {
  @Dependent
  @WebServlet("/page")
  public static class Page extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Async
    public CompletableFuture<Thread> where() {
      return completedFuture(Thread.currentThread());
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      response.getWriter().print(where().join() == Thread.currentThread() ? "stayed" : "hopped");
    }
  }

  @Test
  void weavingCannotHelpAServletSoTheWarningStays(App app) throws Exception {
    assertThat(app.get("/page").body()).isEqualTo("stayed");
    assertThat(app.log()).contains("Page.where(): doGet() calls it on 'this' in a servlet");
  }

  @Test
  void componentThatIsABeanIsReportedOnce(App app) throws Exception {
    assertThat(app.log()).containsOnlyOnce("CDIASYNC-211 " + Page.class.getName() + ".where()");
  }

  @Test
  @SkipOn(
      value = {TOMCAT_WELD, TOMCAT_OPENWEBBEANS},
      because = "it shows the library no listener")
  void componentThatIsNoBeanIsReportedOnce(App app) throws Exception {
    assertThat(app.log())
        .containsOnlyOnce("CDIASYNC-211 " + WarmUp.class.getName() + ".contextInitialized(");
  }

  @Test
  @SkipOn(
      value = {TOMCAT_WELD, TOMCAT_OPENWEBBEANS},
      because = "it shows the library no listener")
  void strictModeRefusesAComponentThatIsNoBean(Server server) {
    Archive war = Archive.war("listener").classes(WarmUp.class).setting("strict", "true");

    assertThatThrownBy(() -> server.deploy(war))
        .isInstanceOf(DeploymentRefused.class)
        .hasMessageContaining("CDIASYNC-211 " + WarmUp.class.getName());
  }

  @WebFilter("/nothing")
  public static class Audit implements Filter {
    @Async
    public void write() {}

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {}
  }

  @Test
  void filterThatIsNoBeanIsReported(App app) throws Exception {
    assertThat(app.log())
        .containsPattern("CDIASYNC-21[17] " + Pattern.quote(Audit.class.getName() + ".write()"));
  }
}
