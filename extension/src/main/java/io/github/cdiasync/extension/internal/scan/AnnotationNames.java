package io.github.cdiasync.extension.internal.scan;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Names;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;

/** Reads the further annotations that mean {@code @Async}. A typo there would go unnoticed. */
final class AnnotationNames {
  private AnnotationNames() {}

  static List<String> read(Settings settings, ClassLoader loader, Report report) {
    List<String> names = settings.get(Key.ANNOTATIONS);
    for (String name : names) {
      if (!isRuntimeAnnotation(name, loader)) {
        report.add(
            Code.BAD_SETTING,
            settings.find(Key.ANNOTATIONS, "").orElseThrow().subject(),
            Names.quote(name) + " is not an annotation that the application can see at run time",
            "Give the full class name of an annotation with @Retention(RUNTIME)");
      }
    }
    return names;
  }

  private static boolean isRuntimeAnnotation(String name, ClassLoader loader) {
    try {
      Retention retention = Class.forName(name, false, loader).getAnnotation(Retention.class);
      return retention != null && retention.value() == RetentionPolicy.RUNTIME;
    } catch (ClassNotFoundException | LinkageError missing) {
      int dot = name.lastIndexOf('.'); // It may be a nested class, written with a dot.
      return dot > 0
          && isRuntimeAnnotation(name.substring(0, dot) + '$' + name.substring(dot + 1), loader);
    }
  }
}
