package io.github.cdiasync.extension.internal.settings;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A place where settings are kept. */
interface Source {

  Optional<Setting> find(String key);

  /** The keys as they are written there, ours and others. */
  Collection<String> keys();

  /** The keys of the active profile that {@link #keys} lists only with the profile's prefix. */
  default Collection<String> profileKeys() {
    return List.of();
  }

  /** The setting, if the key is written with an empty value that {@link #find} does not show. */
  default Optional<Setting> findEmpty(String key) {
    return Optional.empty();
  }

  static Source of(Map<String, String> entries, String origin) {
    return of(entries, UnaryOperator.identity(), name -> origin);
  }

  static Source environment(Map<String, String> variables) {
    return of(variables, Setting::environmentName, name -> "environment variable " + name);
  }

  private static Source of(
      Map<String, String> entries, UnaryOperator<String> spelling, UnaryOperator<String> origin) {
    return new Source() {
      @Override
      public Optional<Setting> find(String key) {
        String name = entries.containsKey(key) ? key : spelling.apply(key);
        return Optional.ofNullable(entries.get(name))
            .map(text -> new Setting(key, text, origin.apply(name)));
      }

      @Override
      public Collection<String> keys() {
        return entries.keySet();
      }
    };
  }
}
