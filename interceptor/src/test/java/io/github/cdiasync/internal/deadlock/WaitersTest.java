package io.github.cdiasync.internal.deadlock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class WaitersTest {
  private final Waiters queue = new Waiters();
  private final Work holder = new Work(null);

  /** A copy for each would cost the number of permits times the square of the waiters. */
  @Test
  void workAheadKnowsFurtherWaitersWithoutCopyingThem() {
    List<Origin> threads = new ArrayList<>(List.of(new Origin(null)));
    join(queue, new Work(threads.get(0)));
    queue.need(holder);
    Origin known = holder.origin();

    for (int i = 1; i < 100; i++) {
      threads.add(new Origin(null));
      join(queue, new Work(threads.get(i)));
      queue.need(holder);
    }

    assertThat(holder.origin()).isSameAs(known);
    threads.subList(0, 99).forEach(Origin::close);
    assertThat(holder.isAwaitedBy(thread -> true)).isTrue();
    threads.get(99).close();
    assertThat(holder.isAwaitedBy(thread -> true)).isFalse();
  }

  @Test
  void queuesThatWaitForEachOtherShareTheirThreads() {
    Waiters other = new Waiters();
    Work first = new Work(new Origin(null));
    join(other, first);
    Work second = new Work(null);
    other.need(second);
    join(queue, second);
    queue.need(first);
    join(other, first);
    queue.need(holder);

    assertThat(holder.isAwaitedBy(thread -> true)).isTrue();
    assertThat(holder.isAwaitedBy(thread -> false)).isFalse();
  }

  @Test
  void workKeepsEachWaiterUntilThatHasLeft() {
    for (int leaving = 0; leaving < 2; leaving++) {
      List<Origin> threads = List.of(new Origin(null), new Origin(null));
      Work work = new Work(threads.get(0));
      work.isNeededBy(threads.get(1));
      Origin both = work.origin();
      threads.forEach(work::isNeededBy);
      assertThat(work.origin()).isSameAs(both);

      threads.get(leaving).close();
      assertThat(work.isAwaitedBy(thread -> true)).isTrue();
      threads.get(1 - leaving).close();
      assertThat(work.isAwaitedBy(thread -> true)).isFalse();
    }
  }

  @Test
  void workAheadIsAwaitedUntilTheLastWaiterHasLeftTheQueue() {
    Work first = new Work(new Origin(null));
    Work second = new Work(new Origin(null));
    join(queue, first);
    join(queue, second);
    queue.need(holder);

    queue.remove(first);
    assertThat(queue.isEmpty()).isFalse();
    assertThat(holder.isAwaitedBy(thread -> true)).isTrue();
    queue.remove(second);
    assertThat(holder.isAwaitedBy(thread -> true)).isFalse();
  }

  private static void join(Waiters waiters, Work work) {
    waiters.add(work, work);
  }

  private static final class Work extends Waitable {
    Work(@Nullable Origin maker) {
      super(maker);
    }

    @Override
    public boolean isWaiting() {
      return true;
    }

    @Override
    public boolean isEnded() {
      return false;
    }

    @Override
    protected boolean hasUnannouncedWaiters() {
      return false;
    }
  }
}
