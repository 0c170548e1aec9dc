package io.github.cdiasync.jms.internal.node;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.AsyncOutcome;
import io.github.cdiasync.extension.internal.durable.DurableModule.Host;
import io.github.cdiasync.internal.text.Log;
import io.github.cdiasync.internal.text.Names;
import io.github.cdiasync.jms.internal.broker.Letter;
import io.github.cdiasync.jms.internal.format.Envelope;
import io.github.cdiasync.jms.internal.format.Unreadable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Decides each letter's fate. Every path ends in one of four ways, and none drops it:
 *
 * <pre>
 * ran                                    -> acknowledged
 * failed, refused, or not known here     -> sent again, with a delay
 * out of attempts or time, or malformed  -> sent to the dead-letter queue
 * cut off by shutdown                    -> given back
 * </pre>
 *
 * Retries are new messages because the brokers' own redelivery has no portable delay or limit.
 */
record Dispatcher(
    Host host,
    JmsSettings settings,
    Catalog catalog,
    Codec codec,
    Invoker invoker,
    Suspects suspects) {
  private static final int LONGEST_REASON = 1000;
  private static final Duration SHORTEST_PASS = Duration.ofMillis(100);
  private static final Duration LONGEST_PASS = Duration.ofMinutes(1);

  /** How long a full executor is tried, in pauses that double from a millisecond. */
  private static final int REFUSALS = 10;

  /** A delivery may be cut off before its body starts, so even a last attempt gets a few. */
  private static final int CUT_OFFS = 3;

  Verdict dispatch(Letter letter, Shift shift) {
    String what = "A message";
    try {
      Envelope call = codec.envelopes().read(letter.text());
      what = "The " + call;
      DurableMethod method = catalog.find(call.method());
      return method == null
          ? passOn(letter, what, "no method has the name " + Names.quote(call.method()))
          : run(letter, call, method, shift);
    } catch (Unreadable unreadable) {
      return unreadable.isNewer()
          ? passOn(letter, what, unreadable.reason())
          : malformed(letter, what, unreadable);
    } catch (RuntimeException | Error failure) {
      // Given back, it would be next in line again. Any other failure's text may quote arguments.
      Object cause = failure instanceof LinkageError ? failure : failure.getClass().getName();
      return passOn(letter, what, "this node cannot handle it (" + cause + ")");
    }
  }

  private Verdict run(Letter letter, Envelope call, DurableMethod method, Shift shift)
      throws Unreadable {
    @Nullable Object[] arguments = codec.arguments().read(method.parameters(), call.arguments());
    long counted = Math.min(letter.number(Letter.ATTEMPT, 1), Integer.MAX_VALUE);
    int number = (int) Math.min(counted + letter.redeliveries(), Integer.MAX_VALUE);
    if (letter.cutOffs() >= (number > method.maxAttempts() ? CUT_OFFS : Letter.MOST_CUT_OFFS)) {
      Throwable cutOff =
          new IllegalStateException(
              "The "
                  + method.call(call.id())
                  + " was delivered "
                  + letter.cutOffs()
                  + " times and never acknowledged. It may be what stops the nodes that run it.");
      return lastFailure(letter, call, method, number - 1, arguments, cutOff);
    }
    return suspects.run(
        letter, number, shift, () -> run(letter, call, method, number, arguments, shift));
  }

  private Verdict run(
      Letter letter,
      Envelope call,
      DurableMethod method,
      int number,
      @Nullable Object[] arguments,
      Shift shift) {
    Attempt.Result result = attempt(call, method, number, arguments, shift);
    for (int i = 0; i < REFUSALS && neverRan(result) && shift.pause(1L << i); i++) {
      result = attempt(call, method, number, arguments, shift);
    }
    if (result.outcome() == AsyncOutcome.SUCCEEDED) {
      return Verdict.DONE;
    }
    if (result.outcome() == AsyncOutcome.SHUTDOWN || (neverRan(result) && shift.isOver())) {
      return Verdict.GIVE_BACK;
    }
    Throwable failure = requireNonNull(result.failure());
    String name = "The " + method.call(call.id());
    if (neverRan(result)) {
      return new Verdict(
          letter.again(number, settings.retryDelay()),
          () -> Log.warn(name + " is back in the queue, with no attempt used: " + failure));
    }
    if (number < method.maxAttempts()) {
      Duration delay = settings.delayAfter(number);
      String news =
          name
              + (" failed in attempt " + number + " of " + method.maxAttempts())
              + (", and is tried again in " + Names.duration(delay));
      return new Verdict(
          letter.again(number + 1L, delay),
          () -> codec.context().run(call, () -> Log.warn(news, failure)),
          unsettled(call, method, number, failure));
    }
    return lastFailure(letter, call, method, number, arguments, failure);
  }

  private Verdict lastFailure(
      Letter letter,
      Envelope call,
      DurableMethod method,
      int number,
      @Nullable Object[] arguments,
      Throwable failure) {
    return new Verdict(
        letter.dead(reason("failed: attempt " + number + " ended in ", failure)),
        () -> announce(call, method, number, arguments, failure),
        unsettled(call, method, number, failure));
  }

  private static Runnable unsettled(
      Envelope call, DurableMethod method, int number, Throwable failure) {
    return () ->
        Log.warn(
            "The "
                + method.call(call.id())
                + (" failed in attempt " + number)
                + ", and the broker did not take its retry or dead letter, so it is delivered again",
            failure);
  }

  private static boolean neverRan(Attempt.Result result) {
    return result.outcome() == AsyncOutcome.REJECTED || result.outcome() == AsyncOutcome.DROPPED;
  }

  private Attempt.Result attempt(
      Envelope call, DurableMethod method, int number, @Nullable Object[] arguments, Shift shift) {
    Attempt attempt = new Attempt(method, call, number, codec.current());
    codec.context().run(call, () -> invoker.invoke(attempt, arguments, () -> shift.await(attempt)));
    return shift.await(attempt);
  }

  private void announce(
      Envelope call,
      DurableMethod method,
      int number,
      @Nullable Object[] arguments,
      Throwable failure) {
    Runnable report =
        () -> {
          Log.warn("The " + method.call(call.id()) + " is a dead letter after attempt " + number);
          host.engine()
              .failures()
              .report(method.describe(arguments), failure, call.fromFailureObserver());
        };
    Runnable leave = codec.current().enter(call, number);
    try {
      codec.context().run(call, () -> host.requestScope().run(report, false));
    } finally {
      leave.run();
    }
  }

  /** Leaves a letter for a node that may be of another version, for as long as that is set. */
  private Verdict passOn(Letter letter, String what, String why) {
    long now = System.currentTimeMillis();
    long since = Math.min(letter.number(Letter.UNKNOWN_SINCE, now), now);
    Duration waited = Duration.ofMillis(now - since);
    String limit =
        "cdi-async.jms.unknown-call-timeout ("
            + Names.duration(settings.unknownCallTimeout())
            + ")";
    if (waited.compareTo(settings.unknownCallTimeout()) >= 0) {
      return new Verdict(
          letter.dead(shortened("unknown: " + why)),
          () ->
              Log.error(
                  what
                      + " is a dead letter: "
                      + why
                      + ", and no other node took it within "
                      + limit,
                  null));
    }
    // A quarter of the time so far: soon at first, when the right node is likely to be there.
    long delay =
        Math.max(
            SHORTEST_PASS.toMillis(), Math.min(waited.toMillis() / 4, LONGEST_PASS.toMillis()));
    boolean first = !letter.properties().containsKey(Letter.UNKNOWN_SINCE);
    return new Verdict(
        letter.passedOn(since, Duration.ofMillis(delay)),
        () -> {
          if (first) {
            Log.warn(
                what
                    + " is left for another node, until "
                    + limit
                    + ": "
                    + why
                    + ". If it is another application's, give each its own cdi-async.jms.queue.");
          }
        });
  }

  private static Verdict malformed(Letter letter, String what, Unreadable unreadable) {
    return new Verdict(
        letter.dead(shortened("malformed: " + unreadable.reason())),
        () ->
            Log.error(what + " is malformed, and now a dead letter: " + unreadable.reason(), null));
  }

  private static String reason(String start, Throwable failure) {
    String text;
    try {
      text = start + failure;
    } catch (RuntimeException unprintable) {
      text = start + failure.getClass().getName();
    }
    return shortened(text);
  }

  private static String shortened(String text) {
    return text.length() > LONGEST_REASON ? text.substring(0, LONGEST_REASON) : text;
  }

  /** The consumer on whose thread a letter is dispatched. */
  interface Shift {
    /** Waits for the result of an attempt that has been submitted, or has failed before that. */
    Attempt.Result await(Attempt attempt);

    /** Says that the letter has its verdict, so that no call is on its way to the engine. */
    void decided();

    /** Waits, and returns false at once if the application is stopping. */
    boolean pause(long millis);

    boolean isOver();
  }
}
