package io.github.cdiasync.it.harness.probe;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.inject.Inject;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The way to the {@link Probe} on a server. */
@WebServlet(Probe.PATH)
public class ProbeServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  @Inject private transient BeanManager beans;

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    byte[] reply = Probe.answer(injectedOrCurrent(), request.getInputStream());
    response.getOutputStream().write(reply);
  }

  /** Tomcat with OpenWebBeans injects no servlet. */
  private BeanManager injectedOrCurrent() {
    return beans == null ? CDI.current().getBeanManager() : beans;
  }
}
