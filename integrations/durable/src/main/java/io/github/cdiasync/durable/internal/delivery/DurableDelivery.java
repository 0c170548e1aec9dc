package io.github.cdiasync.durable.internal.delivery;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.format.UnreadableMessage;
import io.github.cdiasync.durable.internal.methods.DurableMethod;
import io.github.cdiasync.durable.internal.methods.DurableMethods;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.call.Call;
import io.github.cdiasync.internal.call.Ending;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.internal.time.RetryPolicy;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Runs the calls that a store has taken, and decides the {@link Disposition} of each. No path drops
 * a call:
 *
 * <pre>
 * succeeded, or cancelled             -> done
 * failed, or refused by the executor  -> retried after a delay
 * out of attempts, or malformed       -> a dead letter
 * cut off by shutdown                 -> released
 * not known on this node              -> as the store decides
 * </pre>
 */
public final class DurableDelivery {
  /** How often a full executor is tried again, after pauses that double from a millisecond. */
  private static final int REFUSALS = 10;

  /** A delivery may be cut off before its body starts, so even a last attempt is allowed a few. */
  private static final int CUT_OFFS_OF_LAST_ATTEMPT = 3;

  private final Host host;
  private final DeliverySettings settings;
  private final DurableMethods methods;
  private final Codec codec;
  private final Invoker invoker;
  private final CrashSuspects suspects = new CrashSuspects();

  public DurableDelivery(
      Host host, DeliverySettings settings, DurableMethods methods, Codec codec, Invoker invoker) {
    this.host = host;
    this.settings = settings;
    this.methods = methods;
    this.codec = codec;
    this.invoker = invoker;
  }

  public DurableMethods methods() {
    return methods;
  }

  /**
   * The named method is paused. Its calls that this node has taken and not started go back to the
   * store.
   */
  public void giveBackWaiting(String name) {
    DurableMethod method = methods.named(name);
    if (method != null) {
      for (Call call : host.engine().calls(open -> open.plan() == method.plan())) {
        call.attempt().abort(Ending.of(AsyncOutcome.CANCELLED, new Paused()));
      }
    }
  }

  private static final class Paused extends CancellationException {
    private static final long serialVersionUID = 1L;

    Paused() {
      super("The method is paused, so the call goes back to its store");
    }
  }

  /** Reads a stored call for an operator. Empty if it is malformed. */
  public Optional<Envelope> peek(@Nullable String text) {
    try {
      return Optional.of(codec.envelopes().read(text));
    } catch (UnreadableMessage unreadable) {
      return Optional.empty();
    }
  }

  /** Writes the call for one run of a schedule. */
  public Codec.NewCall scheduledRun(DurableMethod method) {
    return codec.write(method, new Object[0], false);
  }

  /** Returns when the body and its transaction are over. This thread must have no transaction. */
  public Disposition deliver(TakenCall taken) {
    String what = "A message";
    try {
      Envelope call = codec.envelopes().read(taken.text());
      what = "The " + call;
      DurableMethod method = methods.named(call.method());
      return method == null
          ? taken.whenUnknown(what, "no method has the name " + Names.quote(call.method()))
          : deliver(taken, codec.read(method, call, taken.attempt()));
    } catch (UnreadableMessage unreadable) {
      String message = what + " is malformed, and now a dead letter: " + unreadable.reason();
      return unreadable.isNewer()
          ? taken.whenUnknown(what, unreadable.reason())
          : Disposition.deadLetter("malformed: " + unreadable.reason())
              .whenStored(() -> Log.error(message, null));
    } catch (RuntimeException | Error failure) {
      // A released call would come straight back. Only the text of a LinkageError is safe to log,
      // since any other may quote arguments.
      Object cause = failure instanceof LinkageError ? failure : failure.getClass().getName();
      return taken.whenUnknown(what, "this node cannot handle it (" + cause + ")");
    }
  }

  private Disposition deliver(TakenCall taken, DurableAttempt attempt) {
    boolean outOfAttempts = attempt.number() > attempt.method().maxAttempts();
    if (taken.cutOffs() < (outOfAttempts ? CUT_OFFS_OF_LAST_ATTEMPT : TakenCall.MOST_CUT_OFFS)) {
      return suspects.run(taken, () -> run(taken, attempt));
    }
    String message =
        ("The " + attempt + " was delivered " + taken.cutOffs() + " times and never acknowledged.")
            + " It may be what stops the nodes that run it.";
    return deadLetter(attempt.previous(), new IllegalStateException(message));
  }

  private Disposition run(TakenCall taken, DurableAttempt attempt) {
    AttemptRecipient.Result result = invoke(taken, attempt);
    for (int i = 0; i < REFUSALS && result.neverRan(); i++) {
      if (!taken.pause(1L << i)) {
        return Disposition.RELEASE;
      }
      result = invoke(taken, attempt);
    }
    if (result.failure() instanceof Paused) {
      return Disposition.of(Disposition.Kind.POSTPONE, attempt.number(), Duration.ZERO);
    }
    if (result.outcome() == AsyncOutcome.SUCCEEDED || result.outcome() == AsyncOutcome.CANCELLED) {
      return Disposition.DONE;
    }
    if (result.outcome() == AsyncOutcome.SHUTDOWN) {
      return Disposition.RELEASE;
    }
    Throwable failure = requireNonNull(result.failure());
    if (result.neverRan()) {
      String news = "is back in the queue, with no attempt used: " + failure;
      return Disposition.of(Disposition.Kind.RETRY, attempt.number(), settings.retryDelay())
          .whenStored(() -> warn(attempt, "was refused by its executor", news, null));
    }
    Optional<RetryPolicy> policy = attempt.method().options().retry();
    boolean again =
        attempt.number() < attempt.method().maxAttempts()
            && (policy.isEmpty() || policy.get().retries(attempt.number(), failure));
    return again ? retry(attempt, failure) : deadLetter(attempt, failure);
  }

  private AttemptRecipient.Result invoke(TakenCall taken, DurableAttempt attempt) {
    AtomicReference<AttemptRecipient.Result> result = new AtomicReference<>();
    codec.context().run(attempt.call(), () -> result.set(invoker.invoke(attempt, taken)));
    return requireNonNull(result.get());
  }

  private Disposition retry(DurableAttempt attempt, Throwable failure) {
    Duration delay =
        attempt
            .method()
            .options()
            .retry()
            .map(policy -> policy.delayAfter(attempt.number()))
            .orElseGet(() -> settings.delayAfter(attempt.number()));
    String news =
        ("failed in attempt " + attempt.number() + " of " + attempt.method().maxAttempts())
            + (", and is tried again in " + Names.duration(delay));
    return Disposition.of(Disposition.Kind.RETRY, attempt.number() + 1L, delay)
        .after(failure)
        .whenStored(
            () -> {
              attempt.method().plan().counters().retried();
              warn(attempt, "failed, and is tried again", news, failure);
            })
        .whenNotStored(() -> warnNotStored(attempt, failure));
  }

  private Disposition deadLetter(DurableAttempt attempt, Throwable failure) {
    String reason = "failed: attempt " + attempt.number() + " ended in ";
    try {
      reason += failure;
    } catch (RuntimeException unprintable) {
      reason += failure.getClass().getName();
    }
    return Disposition.deadLetter(reason)
        .after(failure)
        .whenStored(() -> invoker.running.run(attempt, () -> fireFailure(attempt, failure)))
        .whenNotStored(() -> warnNotStored(attempt, failure));
  }

  /** The event waits for the store, so that a call which is delivered again never fires two. */
  private void fireFailure(DurableAttempt attempt, Throwable failure) {
    warn(attempt, "is a dead letter", "is a dead letter after attempt " + attempt.number(), null);
    AsyncCall call = attempt.method().describe(attempt.arguments());
    Runnable fire =
        () -> host.engine().failures().report(call, failure, attempt.call().fromFailureObserver());
    codec.context().run(attempt.call(), () -> host.requestScope().run(fire, false));
  }

  private void warnNotStored(DurableAttempt attempt, Throwable failure) {
    String news = ", and its retry or dead letter could not be stored, so it is delivered again";
    warn(attempt, "failed" + news, "failed in attempt " + attempt.number() + news, failure);
  }

  /** Logs with the caller's MDC. Equal warnings are grouped by the method and the summary. */
  private void warn(
      DurableAttempt attempt, String summary, String news, @Nullable Throwable cause) {
    String group = "A durable call of " + attempt.method().label() + " " + summary;
    String message = "The " + attempt + " " + news;
    Runnable log = () -> host.engine().failureLog().warn(group, message, cause);
    codec.context().run(attempt.call(), log);
  }
}
