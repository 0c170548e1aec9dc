package io.github.cdiasync.console.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.MustacheFactory;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Map;

/** The Mustache templates and the other files in the jar. Mustache escapes every value. */
final class Templates {
  private final MustacheFactory templates =
      new DefaultMustacheFactory(name -> new StringReader(file(name)));

  /** Takes what every page needs, such as the user. */
  String render(View view, Map<String, Object> frame) {
    String content = render(view.template(), frame, view.model());
    return render(
        "layout",
        frame,
        Map.of("view", view, "content", content, "in", Map.of(view.section(), true)));
  }

  private String render(String template, Object frame, Object model) {
    return templates
        .compile(template + ".html")
        .execute(new StringWriter(), new Object[] {frame, model})
        .toString();
  }

  static String file(String name) {
    try (InputStream in = Templates.class.getResourceAsStream(name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }
}
