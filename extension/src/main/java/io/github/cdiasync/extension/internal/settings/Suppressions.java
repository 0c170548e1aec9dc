package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Suppression;
import io.github.cdiasync.internal.text.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a list of {@code CODE}, {@code CODE:CLASS} and {@code CODE:CLASS.METHOD}. */
final class Suppressions {
  private static final Pattern ENTRY =
      Pattern.compile("(?i:CDIASYNC-)?(\\d+)(?:\\h*:\\h*([\\p{javaJavaIdentifierPart}.]+))?");
  private static final String FIX =
      "Write CODE, CODE:CLASS or CODE:CLASS.METHOD with commas between, such as"
          + " CDIASYNC-210:com.example.Mailer.send";

  private Suppressions() {}

  static List<Suppression> parse(String text) throws BadValue {
    List<Suppression> suppressions = new ArrayList<>();
    for (String entry : Format.items(text)) {
      Matcher parts = ENTRY.matcher(entry);
      if (!parts.matches()) {
        throw new BadValue("has the entry " + Names.quote(entry) + ", which cannot be read", FIX);
      }
      String place = parts.group(2);
      suppressions.add(new Suppression(warning(parts.group(1)), place == null ? "" : place));
    }
    return List.copyOf(suppressions);
  }

  private static Code warning(String number) throws BadValue {
    String name = "CDIASYNC-" + number;
    return Arrays.stream(Code.values())
        .filter(code -> code.isWarning() && code.toString().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadValue(
                    "has " + name + ", which is not a warning",
                    "List only the codes of warnings, which begin at 201"));
  }
}
