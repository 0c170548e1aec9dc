package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.internal.context.InContext;
import io.github.cdiasync.internal.context.Snapshot;
import java.util.concurrent.Flow;

/** Gives a subscriber each of its signals in a context. */
class ContextualSubscriber<T> implements Flow.Subscriber<T> {
  final Snapshot context;
  private final Flow.Subscriber<T> target;

  ContextualSubscriber(Snapshot context, Flow.Subscriber<T> target) {
    this.context = context;
    this.target = target;
  }

  @Override
  public void onSubscribe(Flow.Subscription subscription) {
    InContext.consumer(context, target::onSubscribe).accept(subscription);
  }

  @Override
  public void onNext(T item) {
    InContext.consumer(context, target::onNext).accept(item);
  }

  @Override
  public void onError(Throwable failure) {
    InContext.consumer(context, target::onError).accept(failure);
  }

  @Override
  public void onComplete() {
    InContext.runnable(context, target::onComplete).run();
  }

  /** A new subscriber is taken in that context too. */
  static final class Processor<T, R> extends ContextualSubscriber<T>
      implements Flow.Processor<T, R> {
    private final Flow.Publisher<R> publisher;

    Processor(Snapshot context, Flow.Processor<T, R> target) {
      super(context, target);
      this.publisher = target;
    }

    @Override
    public void subscribe(Flow.Subscriber<? super R> subscriber) {
      InContext.runnable(context, () -> publisher.subscribe(subscriber)).run();
    }
  }
}
