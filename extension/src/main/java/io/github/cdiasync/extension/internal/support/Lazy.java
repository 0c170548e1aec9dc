package io.github.cdiasync.extension.internal.support;

import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is made once, at first use. If making it fails, the next use tries again. */
public final class Lazy<T> implements Supplier<T> {
  private final String description;
  private final Supplier<T> maker;
  private final ReentrantLock making = new ReentrantLock();
  private volatile @Nullable T value;

  public Lazy(String description, Supplier<T> maker) {
    this.description = description;
    this.maker = maker;
  }

  @Override
  public T get() {
    T made = value;
    return made == null ? make() : made;
  }

  public @Nullable T ifMade() {
    return value;
  }

  public boolean isBeingMadeByThisThread() {
    return making.isHeldByCurrentThread();
  }

  private T make() {
    if (isBeingMadeByThisThread()) {
      throw new IllegalStateException(
          "Creating "
              + description
              + " made an asynchronous call that needs it. Make that call later, from an observer"
              + " of Startup for example.");
    }
    making.lock();
    try {
      T made = value;
      if (made == null) {
        made = maker.get();
        value = made;
      }
      return made;
    } finally {
      making.unlock();
    }
  }
}
