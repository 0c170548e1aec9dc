package io.github.cdiasync.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.CallInfo.State;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.internal.admin.Selection;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Which calls a request is about, as its address gives them. An empty text selects any. */
record Filter(String state, String method, String key, String id) {
  static final Filter NONE = new Filter("", "", "", "");

  static Filter of(HttpServletRequest request, Access access) {
    Filter filter =
        new Filter(
            text(request, "state").strip().toLowerCase(Locale.ROOT),
            text(request, "method").strip(),
            text(request, "key"),
            text(request, "id").strip());
    if (!filter.key.isEmpty() && !access.showsArguments()) {
      throw Refusal.badRequest(
          "Keys are hidden, so they cannot be searched for. To show them, set cdi-async.console.show-arguments=true.");
    }
    return filter;
  }

  static String text(HttpServletRequest request, String name) {
    return Objects.requireNonNullElse(request.getParameter(name), "");
  }

  static Filter ofCall(String id) {
    return new Filter("", "", "", id);
  }

  static Filter ofMethod(String method) {
    return new Filter("", method, "", "");
  }

  Filter in(@Nullable State other) {
    return new Filter(other == null ? "" : other.name().toLowerCase(Locale.ROOT), method, key, id);
  }

  CallQuery query() {
    CallQuery query = id.isEmpty() ? CallQuery.all() : CallQuery.byId(id);
    query = method.isEmpty() ? query : query.withMethod(method);
    query = key.isEmpty() ? query : query.withKey(key);
    return state.isEmpty() ? query : query.withState(Selection.state(state));
  }

  /** The address of a page with this filter, and with more names and values. */
  String link(String page, String... more) {
    List<String> pairs =
        new ArrayList<>(List.of("state", state, "method", method, "key", key, "id", id));
    pairs.addAll(List.of(more));
    StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
    for (int i = 0; i < pairs.size(); i += 2) {
      if (!pairs.get(i + 1).isEmpty()) {
        query.add(pairs.get(i) + "=" + URLEncoder.encode(pairs.get(i + 1), UTF_8));
      }
    }
    return page + query;
  }
}
