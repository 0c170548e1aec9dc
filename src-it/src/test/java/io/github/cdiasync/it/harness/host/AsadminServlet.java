package io.github.cdiasync.it.harness.host;

import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebServlet;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/**
 * Runs an asadmin command, posted as one word a line. Payara Micro has no other way to take one
 * after its boot, and on Payara Server this saves starting a JVM for each.
 */
@WebServlet("/run")
public class AsadminServlet extends HttpServlet {
  private static final long serialVersionUID = 1L;

  private record Result(boolean failed, String output) {}

  @Override
  protected void doPost(HttpServletRequest request, HttpServletResponse response)
      throws IOException, ServletException {
    List<String> words = request.getReader().lines().toList();
    var command = new FutureTask<>(() -> run(words));
    // A thread that knows nothing of this application, as the server's own admin threads do not.
    var thread = new Thread(null, command, "asadmin", 0, false);
    thread.setContextClassLoader(getClass().getClassLoader().getParent());
    thread.start();
    try {
      Result result = command.get();
      response.setStatus(result.failed() ? 409 : 200);
      response.getWriter().write(result.output());
    } catch (InterruptedException | ExecutionException e) {
      throw new ServletException(e);
    }
  }

  // By reflection, to keep the server's jars off the test class path.
  private static Result run(List<String> words) throws ReflectiveOperationException {
    Class<?> runnerType = Class.forName("org.glassfish.embeddable.CommandRunner");
    Class<?> resultType = Class.forName("org.glassfish.embeddable.CommandResult");
    Object runner =
        Class.forName("org.glassfish.internal.api.Globals")
            .getMethod("get", Class.class)
            .invoke(null, runnerType);
    Object result =
        runnerType
            .getMethod("run", String.class, String[].class)
            .invoke(runner, words.get(0), words.stream().skip(1).toArray(String[]::new));
    Object status = resultType.getMethod("getExitStatus").invoke(result);
    return new Result(
        status.toString().equals("FAILURE"),
        String.valueOf(resultType.getMethod("getOutput").invoke(result)));
  }
}
