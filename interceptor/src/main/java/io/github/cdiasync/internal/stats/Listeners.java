package io.github.cdiasync.internal.stats;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.internal.text.Log;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The application's listeners, guarded so that a broken one harms no call. */
public final class Listeners {
  private final Supplier<List<AsyncCallListener>> listeners;
  private final Set<Class<?>> reported = ConcurrentHashMap.newKeySet();

  public Listeners(Supplier<List<AsyncCallListener>> listeners) {
    this.listeners = listeners;
  }

  /** The notices for one call, or null if nobody listens. */
  public @Nullable Notices forCall(AsyncCall call) {
    List<AsyncCallListener> all = listeners.get();
    return all.isEmpty() ? null : new Notices(call, all);
  }

  public void skipped(AsyncCall run) {
    new Notices(run, listeners.get()).tell(listener -> listener.skipped(run));
  }

  /**
   * Tells the listeners of one call, in order. A timeout or cancel can end a call while another
   * thread still reports its start; whichever of the three steps finishes last reports the end.
   */
  public final class Notices {
    private final AsyncCall call;
    private final List<AsyncCallListener> audience;
    private final AtomicInteger stepsLeft = new AtomicInteger(3);
    private volatile AsyncCallListener.@Nullable Ending ending;

    private Notices(AsyncCall call, List<AsyncCallListener> audience) {
      this.call = call;
      this.audience = audience;
    }

    public void submitted() {
      tell(listener -> listener.submitted(call));
      finish(1);
    }

    public void started() {
      tell(listener -> listener.started(call));
      finish(1);
    }

    /** Tells nobody if the call has ended meanwhile. */
    public void retrying(int attempt, Throwable failure, Duration delay) {
      if (stepsLeft.getAndUpdate(left -> left == 0 ? 0 : left + 1) > 0) {
        tell(listener -> listener.retrying(call, attempt, failure, delay));
        finish(1);
      }
    }

    /** Keeps the outcome for {@link #ended}, and tells nobody yet. */
    public void decided(AsyncCallListener.Ending how) {
      ending = how;
    }

    public void ended() {
      finish(requireNonNull(ending).started() ? 1 : 2);
    }

    private void finish(int steps) {
      if (stepsLeft.addAndGet(-steps) == 0) {
        AsyncCallListener.Ending how = requireNonNull(ending);
        tell(listener -> listener.ended(call, how));
      }
    }

    private void tell(Consumer<AsyncCallListener> notice) {
      for (AsyncCallListener listener : audience) {
        try {
          notice.accept(listener);
        } catch (Throwable failure) {
          String message = "Listener " + listener.getClass().getName() + " failed on " + call;
          if (reported.add(listener.getClass())) {
            Log.warn(message + ". Its further failures are logged at debug level.", failure);
          } else {
            Log.debug(message, failure);
          }
        }
      }
    }
  }
}
