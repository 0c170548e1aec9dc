package io.github.cdiasync.it.soak;

import io.github.cdiasync.AsyncAbortedException;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncTaskDecorator;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;

/** The decorator, the listener and the observers. Each misbehaves when the ticket says so. */
@ApplicationScoped
class Bystanders implements AsyncTaskDecorator, AsyncCallListener {
  @Override
  public Runnable decorate(AsyncCall call, Runnable task) {
    Ticket ticket = Ticket.of(call);
    return switch (ticket.fate) {
      case DECORATOR_THROWS_AT_THE_CALL -> throw ticket.failWith(new Ticket.Planned(ticket));
      case DECORATOR_THROWS_BEFORE ->
          () -> {
            throw ticket.failWith(new Ticket.Planned(ticket));
          };
      case DECORATOR_SKIPS -> () -> {};
      default -> task;
    };
  }

  @Override
  public void ended(AsyncCall call, Ending ending) {
    Ticket.of(call).listenerHeard(ending);
  }

  void observe(@Observes AsyncFailure failure) {
    Ticket ticket = Ticket.of(failure.call());
    ticket.eventCause = failure.cause();
    ticket.events.incrementAndGet();
    if (ticket.observers == Ticket.Observers.HANDLE) {
      failure.markHandled();
    } else if (ticket.observers == Ticket.Observers.THROW) {
      countThrow(ticket, failure);
      throw new Ticket.PlannedError(null);
    }
  }

  void observeAsynchronously(@ObservesAsync AsyncFailure failure) {
    Ticket ticket = Ticket.of(failure.call());
    ticket.asynchronousEvents.incrementAndGet();
    if (ticket.observers == Ticket.Observers.THROW_ASYNCHRONOUSLY) {
      countThrow(ticket, failure);
      throw new Ticket.Planned(null);
    }
  }

  private static void countThrow(Ticket ticket, AsyncFailure failure) {
    boolean onlySummarised =
        failure.cause() instanceof AsyncAbortedException aborted
            && aborted.reason() == AsyncAbortedException.Reason.SHUTDOWN;
    if (!onlySummarised) {
      ticket.books.count(LogCounter.OBSERVER_THREW);
    }
  }
}
