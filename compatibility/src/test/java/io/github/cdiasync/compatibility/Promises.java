package io.github.cdiasync.compatibility;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.cdiasync.durable.internal.store.StoreChoice;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import io.github.cdiasync.extension.internal.selfcalls.woven.WovenCalls;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.platform.commons.support.ReflectionSupport;

/** All that this build offers its users by name, a line for each fact. */
final class Promises {
  private static final Pattern INTERNAL =
      Pattern.compile(".*/io/github/cdiasync/(\\w+/)*internal/.*");
  private static final Pattern HYPHEN = Pattern.compile("-(.)");

  private Promises() {}

  static Set<String> ofThisBuild() throws ReflectiveOperationException {
    Set<String> lines = new TreeSet<>();
    for (Pom jar : Pom.publishedJars()) {
      lines.add(
          "artifact " + jar.artifactId() + ": module " + jar.all("properties/module.name").get(0));
    }
    lines.add("artifact " + new Pom("bom").artifactId() + ": a BOM");
    types().map(Signatures::of).forEach(lines::addAll);
    lines.add("woven classes have the field " + LinkField.NAME);
    for (Code code : Code.values()) {
      lines.add("message " + code);
    }
    for (Key<?> key : Key.ALL) {
      String owner = key.scope() == Key.Scope.METHOD ? "CLASS.METHOD" : "NAME";
      lines.add(setting(key.of(owner), fallback(key)));
    }
    addStoreSettings("jms", "io.github.cdiasync.jms.internal.store.JmsSettings", lines);
    addStoreSettings("jdbc", "io.github.cdiasync.jdbc.internal.JdbcSettings", lines);
    lines.add(setting(StoreChoice.STORE.of(""), StoreChoice.STORE.fallback()));
    return lines;
  }

  /** Those outside internal packages, and the one that users' woven classes link to. */
  static Stream<Class<?>> types() {
    Stream<Class<?>> api =
        new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                .withImportOption(location -> !location.matches(INTERNAL))
                .importPackages("io.github.cdiasync")
                .stream()
                .map(JavaClass::reflect);
    return Stream.concat(api, Stream.of(WovenCalls.class));
  }

  private static Object fallback(Key<?> key) {
    if (key.equals(Key.WAIT_WHEN_FULL)) {
      return Key.WAIT_WHEN_FULL.fallback() ? "wait" : "reject";
    }
    return key.fallback();
  }

  /** A store has no list of keys, so this lets it read its settings and sees what it asks for. */
  private static void addStoreSettings(String store, String className, Set<String> lines)
      throws ReflectiveOperationException {
    Settings settings = Settings.load(Promises.class.getClassLoader(), Map.of(), new Report());
    Class<?> type = Class.forName(className);
    Object defaults =
        ReflectionSupport.invokeMethod(
            type.getDeclaredMethod("read", Settings.class), null, settings);
    Field asked = Settings.class.getDeclaredField("asked");
    asked.setAccessible(true);
    for (Object key : (Set<?>) asked.get(settings)) {
      String name = key.toString().substring(("cdi-async." + store + ".").length());
      String component =
          HYPHEN.matcher(name).replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT));
      Object fallback =
          ReflectionSupport.findMethod(type, component)
              .map(accessor -> ReflectionSupport.invokeMethod(accessor, defaults))
              .orElse("unknown, as " + className + " has no component " + component);
      lines.add(setting(key.toString(), fallback));
    }
  }

  private static String setting(String key, Object fallback) {
    boolean none = List.of("", List.of(), Optional.empty()).contains(fallback);
    return "setting " + key + (none ? ": no default" : ": default " + fallback);
  }
}
