package io.github.cdiasync.extension.internal.selfcalls;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSessionBindingListener;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ServletComponentsTest {
  @RegisterExtension final App app = new App().set("strict", "true");

  @Dependent
  static class Page extends HttpServlet {
    private static final long serialVersionUID = 1L;

    @Async
    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
  }

  @Dependent
  static class Audit implements Filter {
    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain) {}

    @Async
    void record() {}
  }

  @ApplicationScoped
  static class WarmUp implements ServletContextListener {
    @Async
    @Override
    public void contextInitialized(ServletContextEvent event) {}
  }

  @Test
  void anAnnotatedMethodIsReportedThoughTheClassNeverCallsIt() {
    assertThat(app.failToStart(Page.class, Audit.class, WarmUp.class))
        .containsPattern("CDIASYNC-211 \\S*Page.doGet")
        .containsPattern("CDIASYNC-211 \\S*Audit.record")
        .containsPattern("CDIASYNC-211 \\S*WarmUp.contextInitialized")
        .doesNotContain("CDIASYNC-210");
  }

  @ApplicationScoped
  static class InjectsItself implements ServletContextListener {
    @Inject InjectsItself self;

    @Override
    public void contextInitialized(ServletContextEvent event) {
      self.load();
    }

    @Async
    void load() {}
  }

  @Test
  void aListenerThatIsAlsoASharedBeanMayCallThatBean() {
    assertThat(app.start(InjectsItself.class).logs.warnings()).isEmpty();
  }

  @ApplicationScoped
  static class Basket implements HttpSessionBindingListener {
    void checkOut() {
      save();
    }

    @Async
    void save() {}
  }

  @Test
  void aValueOfASessionIsAnOrdinaryBean() {
    assertThat(app.failToStart(Basket.class))
        .contains("CDIASYNC-210", "cdi-async-weaver")
        .doesNotContain("servlet");
  }
}
