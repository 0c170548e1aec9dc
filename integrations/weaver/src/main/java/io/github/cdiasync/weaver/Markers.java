package io.github.cdiasync.weaver;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.extension.internal.settings.SettingsFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.description.annotation.AnnotationSource;
import net.bytebuddy.description.type.TypeDescription;

/** The annotations that can make a method asynchronous, as far as a build can tell. */
final class Markers {
  private static final List<String> BUILT_IN =
      List.of(
          "io.github.cdiasync.Async",
          "io.github.cdiasync.Async$Retry",
          "io.github.cdiasync.Async$Schedule",
          "io.github.cdiasync.AsyncQualified",
          "jakarta.ejb.Asynchronous",
          "jakarta.enterprise.concurrent.Asynchronous",
          "org.springframework.scheduling.annotation.Async");
  private static final List<String> SETTINGS_FILES =
      List.of("META-INF/cdi-async.properties", "META-INF/microprofile-config.properties");

  private final Set<String> names;
  private final Map<String, Boolean> known = new HashMap<>();

  private Markers(Set<String> names) {
    this.names = names;
  }

  /** The built-in ones, and those that the module's own settings files list. */
  static Markers withSettingsIn(Path classes) throws IOException {
    Set<String> names = new HashSet<>(BUILT_IN);
    for (String name : SETTINGS_FILES) {
      Path file = classes.resolve(name);
      if (Files.isRegularFile(file)) {
        // What is wrong with the file is the deployment's to report.
        String listed =
            SettingsFile.parse(Files.readAllBytes(file), name, new Report())
                .getOrDefault(Key.ANNOTATIONS.of(""), "");
        Arrays.stream(listed.split(",")).map(Setting::trim).forEach(names::add);
      }
    }
    return new Markers(names);
  }

  /** Whether a class or method has one, directly or through a composed annotation or stereotype. */
  boolean areOn(AnnotationSource element) {
    for (TypeDescription annotation : element.getDeclaredAnnotations().asTypeList()) {
      if (known.computeIfAbsent(
          annotation.getName(), name -> leadsToMarker(annotation, new HashSet<>()))) {
        return true;
      }
    }
    return false;
  }

  private boolean leadsToMarker(TypeDescription annotation, Set<String> seen) {
    return names.contains(annotation.getName())
        || names.contains(annotation.getName().replace('$', '.'))
        || (seen.add(annotation.getName())
            && annotation.getDeclaredAnnotations().asTypeList().stream()
                .anyMatch(meta -> leadsToMarker(meta, seen)));
  }
}
