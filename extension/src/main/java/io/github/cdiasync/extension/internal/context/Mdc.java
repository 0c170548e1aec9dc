package io.github.cdiasync.extension.internal.context;

import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.text.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A copy of a thread's logging context: its content in one store, and then in any further ones. */
public final class Mdc<T> implements Snapshot {
  private final MdcStore<T> store;
  private final @Nullable T content;
  private final @Nullable Mdc<?> next;

  private Mdc(MdcStore<T> store, @Nullable T content, @Nullable Mdc<?> next) {
    this.store = store;
    this.content = content;
    this.next = next;
  }

  /** Captures SLF4J's MDC alone, or {@link Snapshot#NONE} if SLF4J is absent or keeps no MDC. */
  public static Supplier<Snapshot> source() {
    return sourceOf(slf4j());
  }

  /** Captures the context of every logging library that is present and keeps one. */
  public static Supplier<Snapshot> ofAllLibraries() {
    Mdc<?> empty = slf4j();
    if (OptionalApi.LOG4J.isPresent()) {
      empty = add(new MdcStore.Log4jMap(), empty);
      empty = add(new MdcStore.Log4jStack(), empty);
    }
    if (OptionalApi.JBOSS_LOGGING.isPresent()) {
      empty = add(new MdcStore.JBossLogging(), empty);
    }
    return sourceOf(empty);
  }

  private static @Nullable Mdc<?> slf4j() {
    return OptionalApi.SLF4J.isPresent() ? add(new MdcStore.Slf4j(), null) : null;
  }

  private static Supplier<Snapshot> sourceOf(@Nullable Mdc<?> empty) {
    return empty == null ? () -> Snapshot.NONE : empty::capture;
  }

  /**
   * Adds a store, unless it keeps nothing, fails to load, or is only another view of one that is
   * carried already. The libraries can be bridged in any direction, so it finds that out by trying.
   */
  private static <T> @Nullable Mdc<?> add(MdcStore<T> store, @Nullable Mdc<?> carried) {
    try {
      List<@Nullable Object> before = contents(carried);
      T original = store.copy();
      try {
        store.set(store.sample());
        boolean separate = store.copy() != null && contents(carried).equals(before);
        return separate ? new Mdc<>(store, null, carried) : carried;
      } finally {
        store.set(original);
      }
    } catch (RuntimeException | LinkageError | ServiceConfigurationError broken) {
      Log.debug("Calls do not carry the context of " + store.getClass().getSimpleName(), broken);
      return carried;
    }
  }

  private static List<@Nullable Object> contents(@Nullable Mdc<?> first) {
    List<@Nullable Object> contents = new ArrayList<>();
    for (Mdc<?> each = first; each != null; each = each.next) {
      contents.add(each.store.copy());
    }
    return contents;
  }

  /** The current thread's context. An empty one allocates nothing. */
  private Mdc<T> capture() {
    T current = store.copy();
    Mdc<?> rest = next == null ? null : next.capture();
    return current == content && rest == next ? this : new Mdc<>(store, current, rest);
  }

  @Override
  public void run(Runnable task) {
    T previous = store.copy();
    if (content != null || previous != null) {
      store.set(content);
    }
    try {
      if (next == null) {
        task.run();
      } else {
        next.run(task);
      }
    } finally {
      store.set(previous);
    }
  }
}
