package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** Carries a copy of SLF4J's mapped diagnostic context. */
public final class Mdc implements Snapshot {
  private static final Mdc EMPTY = new Mdc(null);

  private final @Nullable Map<String, String> fields;

  private Mdc(@Nullable Map<String, String> fields) {
    this.fields = fields;
  }

  /** Captures nothing where SLF4J has no backend that keeps an MDC, or fails to load. */
  public static Supplier<Snapshot> source() {
    try {
      if (works()) {
        return Mdc::capture;
      }
    } catch (RuntimeException | LinkageError | ServiceConfigurationError broken) {
      Log.debug("SLF4J's MDC cannot be used, so calls do not carry it", broken);
    }
    return () -> Snapshot.NONE;
  }

  private static boolean works() {
    install(MDC.getCopyOfContextMap());
    return !MDC.getMDCAdapter().getClass().getSimpleName().equals("NOPMDCAdapter");
  }

  private static Snapshot capture() {
    Map<String, String> fields = MDC.getCopyOfContextMap();
    return fields == null || fields.isEmpty() ? EMPTY : new Mdc(fields);
  }

  @Override
  public void run(Runnable task) {
    Map<String, String> previous = MDC.getCopyOfContextMap();
    install(fields);
    try {
      task.run();
    } finally {
      install(previous);
    }
  }

  private static void install(@Nullable Map<String, String> fields) {
    if (fields == null || fields.isEmpty()) {
      MDC.clear();
    } else {
      MDC.setContextMap(fields);
    }
  }
}
