package io.github.cdiasync.internal.context;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds actions of each shape to a snapshot. With no context, an action stays as it is. */
public final class InContext {
  private InContext() {}

  /** An action that may throw anything. */
  @FunctionalInterface
  public interface Action<R extends @Nullable Object> {
    R run() throws Throwable;
  }

  /** Runs the action. What it throws comes out as it is, though a server's proxy would wrap it. */
  public static <R extends @Nullable Object> R call(Snapshot context, Action<R> action) {
    Run<R> run = new Run<>(action);
    try {
      context.run(run);
    } catch (Throwable around) {
      if (run.failure == null) {
        throw around;
      }
      if (run.failure != around) {
        run.failure.addSuppressed(around);
      }
    }
    return run.<RuntimeException>outcome();
  }

  public static Runnable runnable(Snapshot context, Runnable action) {
    if (context == Snapshot.NONE) {
      return action;
    }
    return () ->
        call(
            context,
            () -> {
              action.run();
              return true;
            });
  }

  public static <R> Supplier<R> supplier(Snapshot context, Supplier<R> action) {
    return context == Snapshot.NONE ? action : () -> call(context, action::get);
  }

  public static <T, R> Function<T, R> function(Snapshot context, Function<T, R> action) {
    return context == Snapshot.NONE ? action : t -> call(context, () -> action.apply(t));
  }

  public static <T, U, R> BiFunction<T, U, R> biFunction(
      Snapshot context, BiFunction<T, U, R> action) {
    return context == Snapshot.NONE ? action : (t, u) -> call(context, () -> action.apply(t, u));
  }

  public static <T> Consumer<T> consumer(Snapshot context, Consumer<T> action) {
    return context == Snapshot.NONE ? action : t -> runnable(context, () -> action.accept(t)).run();
  }

  public static <T, U> BiConsumer<T, U> biConsumer(Snapshot context, BiConsumer<T, U> action) {
    return context == Snapshot.NONE
        ? action
        : (t, u) -> runnable(context, () -> action.accept(t, u)).run();
  }

  private static final class Run<R extends @Nullable Object> implements Runnable {
    private final Action<R> action;
    private @Nullable R result;
    private @Nullable Throwable failure;

    Run(Action<R> action) {
      this.action = action;
    }

    @Override
    public void run() {
      try {
        result = action.run();
      } catch (Throwable thrown) {
        failure = thrown;
      }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The action's own exception, or its own value.
    <X extends Throwable> R outcome() throws X {
      if (failure != null) {
        throw (X) failure;
      }
      return result;
    }
  }
}
