package io.github.cdiasync.quarkus.internal;

import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the start needs to know of the build.
 *
 * @param classes the names of those that have asynchronous methods, or define executors
 * @param deployed those with asynchronous methods whose beans no other bean replaces
 * @param injectedExecutors their names; a running application does not know its injection points
 * @param fixedSettings the values of the settings that chose the methods
 * @param warnings the summaries of those that the build has logged
 */
public record BuildResult(
    List<String> classes,
    List<String> deployed,
    Set<String> injectedExecutors,
    String fixedSettings,
    List<String> warnings) {
  public static String fixedSettings(Settings settings) {
    return Stream.<Key<?>>of(Key.ANNOTATIONS, Key.EJB_ASYNCHRONOUS)
        .map(key -> key.of("") + "=" + settings.get(key))
        .collect(Collectors.joining(", "));
  }
}
