package io.github.cdiasync.internal.jvm;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Repeats a step that must not be lost until the heap has room for it.
 *
 * <p>When one body fills the heap, any thread can get the {@code OutOfMemoryError}, and the memory
 * is usually back a moment later. The step must be safe to begin again. Pass a constant, since even
 * a method reference needs memory when its line first runs.
 */
public final class OutOfMemory {
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long LONGEST_WAIT = TimeUnit.MINUTES.toNanos(1);

  private OutOfMemory() {}

  public static <A> void retry(Consumer<A> step, A argument) {
    retry(Consumer::accept, step, argument);
  }

  public static <A extends @Nullable Object, B extends @Nullable Object> void retry(
      BiConsumer<A, B> step, A first, B second) {
    long firstFailure = 0;
    while (true) {
      try {
        step.accept(first, second);
        return;
      } catch (VirtualMachineError full) {
        // The JDK wraps the error if it was linking a lambda.
        if (!(full instanceof OutOfMemoryError || full.getCause() instanceof OutOfMemoryError)) {
          throw full;
        }
        firstFailure = firstFailure == 0 ? System.nanoTime() : firstFailure;
        if (System.nanoTime() - firstFailure > LONGEST_WAIT) {
          throw full;
        }
        LockSupport.parkNanos(PAUSE);
      }
    }
  }
}
