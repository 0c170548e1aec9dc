package io.github.cdiasync.tck;

import jakarta.enterprise.context.control.RequestContextController;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import javax.naming.NamingException;
import org.apache.catalina.Context;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;
import org.apache.catalina.valves.ValveBase;
import org.apache.tomcat.SimpleInstanceManager;
import org.apache.tomcat.util.scan.StandardJarScanner;
import org.jboss.arquillian.container.spi.client.protocol.metadata.HTTPContext;
import org.jboss.arquillian.container.spi.client.protocol.metadata.Servlet;
import org.jboss.shrinkwrap.api.exporter.ExplodedExporter;
import org.jboss.shrinkwrap.api.spec.WebArchive;

/** A WAR in a Tomcat of its own, which has no Jakarta Concurrency. Its servlets are beans. */
record WebApp(Tomcat tomcat, Context context, Application application) {
  private static final String LOOPBACK = "127.0.0.1";
  private static final ClassLoader TESTS = WebApp.class.getClassLoader();

  /** Leaves this thread with the WAR's class loader. */
  static WebApp start(WebArchive war) throws IOException, LifecycleException {
    Thread.currentThread().setContextClassLoader(TESTS);
    Path base = Files.createTempDirectory(Path.of("target"), "tomcat").toAbsolutePath();
    Tomcat tomcat = new Tomcat();
    tomcat.setBaseDir(base.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", LOOPBACK);
    tomcat.addUser("javajoe", "javajoe"); // The user that the tests log in as.

    String root = war.as(ExplodedExporter.class).exportExploded(base.toFile()).toString();
    StandardContext context = (StandardContext) tomcat.addWebapp("/tck", root);
    context.setParentClassLoader(TESTS);
    context.setDelegate(true); // A test and its deployment share their classes.
    context.setUseNaming(false);
    context.setClearReferencesObjectStreamClassCaches(false);
    context.setClearReferencesRmiTargets(false);
    context.setClearReferencesThreadLocals(false);
    ((StandardJarScanner) context.getJarScanner()).setScanClassPath(false);
    tomcat.start();

    Thread.currentThread().setContextClassLoader(context.getLoader().getClassLoader());
    Application application = new Application(classesOf(war), entriesOf(context));
    context.setInstanceManager(new Servlets(application));
    context.addValve(new Requests(application));
    Naming.bind(application);
    return new WebApp(tomcat, context, application);
  }

  private static List<Class<?>> classesOf(WebArchive war) {
    return war.getContent().keySet().stream()
        .map(path -> path.get())
        .filter(path -> path.endsWith(".class"))
        .map(path -> path.replaceAll("^/WEB-INF/classes/|\\.class$", "").replace('/', '.'))
        .<Class<?>>map(name -> Class.forName(WebApp.class.getModule(), name))
        .toList();
  }

  private static Map<String, String> entriesOf(Context context) {
    return Arrays.stream(context.getNamingResources().findEnvironments())
        .collect(
            Collectors.toMap(
                entry -> entry.getName().replaceFirst("^(java:comp/env/)?", "java:comp/env/"),
                entry -> entry.getValue()));
  }

  HTTPContext address() {
    HTTPContext address = new HTTPContext(LOOPBACK, tomcat.getConnector().getLocalPort());
    for (var servlet : context.findChildren()) {
      address.add(new Servlet(servlet.getName().replaceFirst(".*\\.", ""), context.getPath()));
    }
    return address;
  }

  void stop() throws LifecycleException {
    application.close();
    Naming.unbind(application);
    Thread.currentThread().setContextClassLoader(TESTS);
    tomcat.stop();
    tomcat.destroy();
  }

  private static final class Servlets extends SimpleInstanceManager {
    private final Application application;

    Servlets(Application application) {
      this.application = application;
    }

    @Override
    public Object newInstance(String name)
        throws IllegalAccessException,
            InvocationTargetException,
            NamingException,
            InstantiationException,
            ClassNotFoundException,
            NoSuchMethodException {
      Class<?> type = Class.forName(name);
      return type.isAnnotationPresent(WebServlet.class)
          ? application.bean(type)
          : super.newInstance(name);
    }
  }

  /** Gives each request a request context. */
  private static final class Requests extends ValveBase {
    private final Application application;

    Requests(Application application) {
      this.application = application;
    }

    @Override
    public void invoke(Request request, Response response) throws IOException, ServletException {
      RequestContextController scope = application.bean(RequestContextController.class);
      scope.activate();
      try {
        getNext().invoke(request, response);
      } finally {
        scope.deactivate();
      }
    }
  }
}
