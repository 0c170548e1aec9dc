package io.github.cdiasync.extension.internal.settings;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.net.URL;
import java.net.URLConnection;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Reads {@code META-INF/cdi-async.properties} in whichever encoding an editor saved it. */
public final class SettingsFile {
  private static final String NAME = "META-INF/cdi-async.properties";

  private static final String MISPLACED = "cdi-async.properties";

  /** Where else people put settings. MicroProfile Config, if present, may read any of them. */
  private static final List<String> ELSEWHERE =
      List.of(MISPLACED, "application.properties", "META-INF/microprofile-config.properties");

  private SettingsFile() {}

  /** Every such file, in class-path order. */
  static List<Source> readAll(ClassLoader loader, Report report) {
    return readAll(NAME, loader, report);
  }

  /** Warns of our keys in other files, unless one of the sources has them too. */
  static void reportUnread(ClassLoader loader, List<Source> sources, Report report) {
    Report notOurs = new Report();
    for (String name : ELSEWHERE) {
      for (Source file : readAll(name, loader, notOurs)) {
        file.keys().stream()
            .filter(key -> key.startsWith(Key.PREFIX) || name.equals(MISPLACED))
            .filter(key -> sources.stream().allMatch(source -> source.find(key).isEmpty()))
            .flatMap(key -> file.find(key).stream())
            .filter(setting -> !setting.text().isEmpty())
            .forEach(setting -> reportMisplaced(setting, report));
      }
    }
  }

  private static void reportMisplaced(Setting setting, Report report) {
    boolean ours = setting.key().startsWith(Key.PREFIX);
    report.add(
        ours ? Code.UNKNOWN_SETTING : Code.UNREAD_SETTING,
        ours ? setting.subject() : setting.subjectWithoutValue(),
        "settings are not read from this file, so it has no effect",
        "Move it to " + NAME);
  }

  private static List<Source> readAll(String name, ClassLoader loader, Report report) {
    List<Source> files = new ArrayList<>();
    String reading = name;
    try {
      for (URL url : Collections.list(loader.getResources(name))) {
        reading = url.toString();
        files.add(Source.of(parse(bytesOf(url), reading, report), reading));
      }
    } catch (IOException e) {
      report.add(
          Code.BAD_SETTING,
          Subject.of(reading),
          "it cannot be read: " + e,
          "Mend or remove the file");
    }
    return files;
  }

  private static byte[] bytesOf(URL url) throws IOException {
    URLConnection connection = url.openConnection();
    connection.setUseCaches(false); // A cached jar would stay open after undeployment.
    try (InputStream in = connection.getInputStream()) {
      return in.readAllBytes();
    }
  }

  /** The trimmed entries of one file. The weaver reads them this way too. */
  public static Map<String, String> parse(byte[] bytes, String origin, Report report)
      throws IOException {
    Map<String, String> entries = new LinkedHashMap<>();
    @SuppressWarnings("serial") // Never serialised: it only hears of each line.
    Properties lines =
        new Properties() {
          @Override
          public synchronized @Nullable Object put(Object key, Object value) {
            add(new Setting(Setting.trim((String) key), (String) value, origin), entries, report);
            return null;
          }
        };
    try {
      lines.load(new StringReader(decode(bytes).replace("\uFEFF", "").replace('\u00A0', ' ')));
    } catch (IllegalArgumentException badEscape) {
      report.add(
          Code.BAD_SETTING,
          Subject.of(origin),
          "it has a backslash and a u that four hexadecimal digits do not follow",
          "Write a backslash as two");
    }
    return entries;
  }

  private static void add(Setting setting, Map<String, String> entries, Report report) {
    String earlier = entries.put(setting.key(), setting.text());
    if (earlier != null
        && !earlier.equals(setting.text())
        && setting.key().startsWith(Key.PREFIX)) {
      report.add(
          Code.BAD_SETTING,
          setting.subject(),
          "the same file also sets it to " + Names.quote(earlier),
          "Remove one of the two lines");
    }
  }

  private static String decode(byte[] bytes) {
    if (bytes.length >= 2) {
      int mark = (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF);
      if (mark == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0)) {
        return new String(bytes, StandardCharsets.UTF_16LE);
      }
      if (mark == 0xFEFF || bytes[0] == 0) {
        return new String(bytes, StandardCharsets.UTF_16BE);
      }
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
