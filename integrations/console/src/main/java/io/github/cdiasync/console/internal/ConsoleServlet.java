package io.github.cdiasync.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.admin.Operations;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Admits the user, and gives the request to its page or action. All addresses are relative, so a
 * proxy may change the path.
 */
final class ConsoleServlet extends GenericServlet {
  private static final long serialVersionUID = 1L;
  private static final String NOTICE = ConsoleServlet.class.getName() + ".notice";
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";
  private static final Map<String, String> FILES =
      Map.of(
          "/console.css",
          "text/css",
          "/console.js",
          "text/javascript",
          "/icon.svg",
          "image/svg+xml");

  private final transient Operations operations;
  private final transient Access access;
  private final transient Actions actions;
  private final transient History history;
  private final transient Templates templates = new Templates();

  ConsoleServlet(Operations operations, Access access) {
    this.operations = operations;
    this.access = access;
    this.actions = new Actions(operations, access);
    this.history = new History(operations.engine());
  }

  @Override
  public void init() {
    history.start();
  }

  @Override
  public void destroy() {
    history.stop();
  }

  @Override
  public void service(ServletRequest anyRequest, ServletResponse anyResponse) throws IOException {
    HttpServletRequest request = (HttpServletRequest) anyRequest;
    HttpServletResponse response = (HttpServletResponse) anyResponse;
    request.setCharacterEncoding(UTF_8.name());
    if (!access.mayLook(request)) {
      response.sendError(HttpServletResponse.SC_FORBIDDEN);
      return;
    }
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "same-origin");
    response.setHeader("Cache-Control", "no-store");
    try {
      route(request, response);
    } catch (Refusal refusal) {
      refuse(request, response, refusal);
    } catch (IllegalArgumentException badQuery) {
      refuse(request, response, Refusal.badRequest(String.valueOf(badQuery.getMessage())));
    } catch (RuntimeException failure) {
      operations.engine().failureLog().warn("The console could not answer a request", failure);
      refuse(
          request,
          response,
          new Refusal(503, "The console cannot answer now", String.valueOf(failure.getMessage())));
    }
  }

  private void route(HttpServletRequest request, HttpServletResponse response) throws IOException {
    String path = request.getPathInfo();
    List<String> allowed = "/act".equals(path) ? List.of("POST") : List.of("GET", "HEAD");
    if (!allowed.contains(request.getMethod())) {
      response.setHeader("Allow", String.join(", ", allowed));
      throw new Refusal(
          405, "Nothing was done", "This address takes only " + allowed.get(0) + " requests.");
    }
    if (path == null) {
      redirect(response, "cdi-async/");
    } else if (FILES.containsKey(path)) {
      send(response, requireNonNull(FILES.get(path)), Templates.file(path.substring(1)));
    } else if (path.equals("/act")) {
      String back = Actions.back(request);
      request.getSession().setAttribute(NOTICE, actions.act(request));
      redirect(response, "./" + back);
    } else {
      show(request, response, view(path, request));
    }
  }

  private View view(String path, HttpServletRequest request) {
    return switch (path) {
      case "/" -> OverviewPage.view(operations, history, Filter.text(request, "minutes"));
      case "/calls" ->
          CallsPage.view(
              operations, access, Filter.of(request, access), Filter.text(request, "after"));
      case "/call" -> CallPage.view(operations, access, Filter.text(request, "id").strip());
      case "/schedules" -> SchedulesPage.view(operations);
      case "/confirm" -> actions.confirm(request);
      default ->
          throw new Refusal(
              404, "There is no such page", "The console has an overview, calls and schedules.");
    };
  }

  private void refuse(HttpServletRequest request, HttpServletResponse response, Refusal refusal)
      throws IOException {
    response.setStatus(refusal.status);
    show(
        request,
        response,
        new View(
            "refusal",
            "",
            refusal.title,
            false,
            Map.of("message", String.valueOf(refusal.getMessage()))));
  }

  private void show(HttpServletRequest request, HttpServletResponse response, View view)
      throws IOException {
    boolean mayAct = access.mayAct(request);
    int depth = Objects.requireNonNullElse(request.getPathInfo(), "/").split("/", -1).length - 2;
    Map<String, Object> frame =
        Map.of(
            "root",
            "./" + "../".repeat(depth),
            "application",
            request.getContextPath().replaceFirst("^/", ""),
            "user",
            request.getUserPrincipal().getName(),
            "mayAct",
            mayAct,
            "token",
            mayAct ? Access.token(request) : "",
            "notice",
            takeNotice(request));
    send(response, "text/html", templates.render(view, frame));
  }

  /** What the last action has to say. A page that refreshes itself leaves that for the next one. */
  private static String takeNotice(HttpServletRequest request) {
    HttpSession session = request.getSession(false);
    if (session == null
        || request.getHeader("X-Refresh") != null
        || !(session.getAttribute(NOTICE) instanceof String notice)) {
      return "";
    }
    session.removeAttribute(NOTICE);
    return notice;
  }

  private static void redirect(HttpServletResponse response, String address) {
    response.setStatus(HttpServletResponse.SC_SEE_OTHER);
    response.setHeader("Location", address);
  }

  private static void send(HttpServletResponse response, String type, String text)
      throws IOException {
    response.setContentType(type + ";charset=UTF-8");
    response.getWriter().write(text);
  }
}
