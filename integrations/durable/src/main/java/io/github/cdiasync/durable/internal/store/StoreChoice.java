package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.settings.Format;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.text.Names;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Decides which store takes the calls of each method. */
public final class StoreChoice {
  public static final Key<String> STORE =
      new Key<>(Key.Scope.APPLICATION, "durable.store", "", Format.TEXT);

  private final List<Store> stores;
  private final String setting;

  StoreChoice(List<Store> stores, Settings settings) {
    this.stores = stores;
    this.setting = settings.get(STORE);
  }

  /** The store of a method with that annotation; empty if the settings leave that open. */
  Optional<Store> storeFor(Class<? extends Annotation> annotation) {
    return stores.stream()
        .filter(
            store ->
                annotation == Async.Durable.class
                    ? store.name().equalsIgnoreCase(setting)
                        || (setting.isEmpty() && stores.size() == 1)
                    : store.annotation().equals(Optional.of(annotation)))
        .findFirst();
  }

  /**
   * The stores to open. With the setting that is all, so that an earlier store is still drained.
   */
  List<Store> needed(Set<Class<? extends Annotation>> annotations, Report report) {
    if (storeFor(Async.Durable.class).isEmpty()
        && (!setting.isEmpty() || annotations.contains(Async.Durable.class))) {
      report.add(
          Code.BAD_SETTING,
          Subject.of("setting " + Names.quote(STORE.of(""))),
          setting.isEmpty()
              ? "it is not set, and the application has several stores for @Async.Durable"
              : "it is " + Names.quote(setting) + ", and the application has no such store",
          "Set it to "
              + stores.stream().map(Store::name).sorted().collect(Collectors.joining(" or ")));
      return List.of();
    }
    return setting.isEmpty() || annotations.isEmpty()
        ? annotations.stream().flatMap(type -> storeFor(type).stream()).distinct().toList()
        : stores;
  }
}
