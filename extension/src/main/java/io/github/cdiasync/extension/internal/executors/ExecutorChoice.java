package io.github.cdiasync.extension.internal.executors;

import io.github.cdiasync.extension.internal.settings.Setting;
import io.github.cdiasync.internal.text.Names;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * How a method names its executor. With nothing in it, it asks for the default.
 *
 * @param qualifierType a qualifier whose members do not matter, or {@code Annotation.class}
 * @param source the setting that made the choice, if no annotation did
 */
public record ExecutorChoice(
    String name,
    Class<? extends Annotation> qualifierType,
    List<Annotation> qualifiers,
    Optional<Setting> source) {

  public static ExecutorChoice named(String name) {
    return new ExecutorChoice(name, Annotation.class, List.of(), Optional.empty());
  }

  public static ExecutorChoice from(Setting setting) {
    return new ExecutorChoice(setting.text(), Annotation.class, List.of(), Optional.of(setting));
  }

  /** Treats a lone {@code @Named} as a name, so that it finds a pool from the settings too. */
  public static ExecutorChoice of(
      String name, Class<? extends Annotation> qualifierType, List<Annotation> qualifiers) {
    if (name.isEmpty()
        && qualifierType == Annotation.class
        && qualifiers.size() == 1
        && qualifiers.get(0) instanceof Named named
        && !named.value().isEmpty()) {
      return named(named.value());
    }
    return new ExecutorChoice(name, qualifierType, qualifiers, Optional.empty());
  }

  boolean isQualified() {
    return qualifierType != Annotation.class || !qualifiers.isEmpty();
  }

  /** What a bean that matches would be called. */
  String label() {
    if (!name.isEmpty()) {
      return name;
    }
    return describe().replace(" and @", " @");
  }

  String describe() {
    List<String> parts = new ArrayList<>();
    if (!name.isEmpty()) {
      parts.add("the name " + Names.quote(name));
    }
    if (qualifierType != Annotation.class) {
      parts.add("@" + qualifierType.getSimpleName());
    }
    qualifiers.forEach(qualifier -> parts.add(ExecutorBeans.describe(qualifier)));
    return String.join(" and ", parts);
  }
}
