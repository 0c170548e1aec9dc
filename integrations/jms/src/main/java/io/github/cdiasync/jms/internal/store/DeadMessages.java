package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.CallInfo;
import io.github.cdiasync.durable.internal.delivery.DurableDelivery;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.extension.internal.admin.CallSource;
import io.github.cdiasync.extension.internal.admin.FoundCall;
import io.github.cdiasync.extension.internal.admin.MethodLoad;
import io.github.cdiasync.extension.internal.admin.Selection;
import io.github.cdiasync.jms.internal.broker.DeadLetterQueue;
import io.github.cdiasync.jms.internal.broker.StoredMessage;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The selected dead letters in the broker, oldest first. Every operation browses their queue. */
record DeadMessages(JmsAdmin broker, DurableDelivery delivery, Selection selection)
    implements CallSource {
  private static final int BATCH = 50;

  /** Counting means reading each message, so the overview stops early. */
  private static final int MOST_COUNTED = 1000;

  @Override
  public String name() {
    return "broker";
  }

  private <T> T browse(Function<Stream<FoundCall>, T> reader) {
    String id = selection.query().id();
    return broker.withDeadLetters(
        queue ->
            queue.browse(
                all ->
                    reader.apply(
                        all.map(this::describe)
                            .filter(call -> id == null || id.equals(call.id()))
                            .filter(
                                call ->
                                    selection.includes(call.method(), null)
                                        && selection.includes(call.madeAt())))));
  }

  /** Its position is the broker's id for the message. */
  private FoundCall describe(DeadLetterQueue.DeadLetter letter) {
    StoredMessage message = letter.message();
    Optional<Envelope> call = delivery.peek(message.text());
    String name =
        call.map(Envelope::method)
            .orElse(
                String.valueOf(
                    message.properties().getOrDefault(StoredMessage.METHOD, "(malformed)")));
    FoundCall found =
        new FoundCall(
            call.map(Envelope::id).orElse(message.id()),
            delivery.methods().labelOf(name),
            CallInfo.State.DEAD,
            letter.failedAt(),
            0);
    Object reason =
        message.properties().getOrDefault(StoredMessage.REASON, "The broker gave no reason");
    found.position = message.id();
    found.failures = List.of(new CallInfo.Failure(0, letter.failedAt(), reason.toString()));
    if (selection.query().id() != null) {
      found.arguments = () -> call.map(Envelope::arguments).orElse(List.of());
    }
    return found;
  }

  /** A browser cannot go to a message that has gone, so a position here is a count. */
  @Override
  public List<FoundCall> find(@Nullable String after, int size) {
    long skipped = after == null ? 0 : Math.max(0, CallSource.number(after));
    List<FoundCall> page = browse(calls -> calls.skip(skipped).limit(size).toList());
    for (int i = 0; i < page.size(); i++) {
      page.get(i).position = Long.toString(skipped + i + 1);
    }
    return page;
  }

  @Override
  public long count(long enough) {
    return browse(calls -> calls.limit(enough).count());
  }

  @Override
  public void addTo(Function<String, MethodLoad> loads) {
    List<String> methods =
        browse(calls -> calls.limit(MOST_COUNTED).map(FoundCall::method).toList());
    methods.forEach(
        method -> loads.apply(method).add(CallInfo.State.DEAD, 1, methods.size() == MOST_COUNTED));
  }

  @Override
  public long retry() {
    return remove(true);
  }

  @Override
  public long delete() {
    return remove(false);
  }

  /** It stops at the number that there were, since a retried call may come straight back. */
  private long remove(boolean retry) {
    long removed = 0;
    for (long wanted = count(Long.MAX_VALUE); removed < wanted; ) {
      long batch = Math.min(BATCH, wanted - removed);
      List<String> ids = browse(calls -> calls.limit(batch).map(call -> call.position).toList());
      int taken = ids.isEmpty() ? 0 : broker.withDeadLetters(queue -> queue.remove(ids, retry));
      if (taken == 0) {
        break;
      }
      removed += taken;
    }
    return removed;
  }
}
