package io.github.cdiasync.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * Who may see and do what. Users log in as the application has them do.
 *
 * @param role empty if nobody may act
 * @param readRole empty if there is none
 */
record Access(String role, String readRole, boolean showsArguments) {
  private static final String TOKEN = Access.class.getName() + ".token";

  static Access of(Settings settings) {
    return new Access(
        settings.get(Key.CONSOLE_ROLE),
        settings.get(Key.CONSOLE_READ_ROLE),
        settings.get(Key.CONSOLE_ARGUMENTS));
  }

  String[] roles() {
    return Stream.of(role, readRole)
        .filter(name -> !name.isEmpty())
        .distinct()
        .toArray(String[]::new);
  }

  /**
   * The server asks for the login and checks this too, unless a constraint in web.xml takes its
   * place.
   */
  boolean mayLook(HttpServletRequest request) {
    return request.getUserPrincipal() != null
        && Arrays.stream(roles()).anyMatch(request::isUserInRole);
  }

  boolean mayAct(HttpServletRequest request) {
    return !role.isEmpty() && request.isUserInRole(role);
  }

  /**
   * The secret that each form of this session carries, and that a page of another site cannot know.
   */
  static String token(HttpServletRequest request) {
    HttpSession session = request.getSession();
    if (session.getAttribute(TOKEN) instanceof String token) {
      return token;
    }
    String token = UUID.randomUUID().toString();
    session.setAttribute(TOKEN, token);
    return token;
  }

  void checkMayAct(HttpServletRequest request) {
    if (!mayAct(request)) {
      throw new Refusal(
          403, "You may only look", "Actions need the role in cdi-async.console.role.");
    }
  }

  void checkToken(HttpServletRequest request) {
    String sent = Objects.requireNonNullElse(request.getParameter("token"), "");
    if (!MessageDigest.isEqual(sent.getBytes(UTF_8), token(request).getBytes(UTF_8))) {
      throw new Refusal(
          403,
          "Nothing was done",
          "The form is from an earlier session, or from another site. Go back, load the page again, and repeat the action.");
    }
  }
}
