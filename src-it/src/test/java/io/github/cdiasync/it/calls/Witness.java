package io.github.cdiasync.it.calls;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncMonitor;
import io.github.cdiasync.it.harness.Await;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;

/** Records the calls that cdi-async carries and the failures that it reports. */
@ApplicationScoped
class Witness implements AsyncCallListener {
  private final List<AsyncCall> calls = new CopyOnWriteArrayList<>();
  private final List<AsyncFailure> failures = new CopyOnWriteArrayList<>();
  private final BlockingQueue<AsyncFailure> asynchronouslyObserved = new LinkedBlockingQueue<>();

  @Inject AsyncMonitor monitor;

  @Override
  public void submitted(AsyncCall call) {
    calls.add(call);
  }

  void observe(@Observes @Priority(1) AsyncFailure failure) {
    failures.add(failure);
  }

  void observeAsynchronously(@ObservesAsync AsyncFailure failure) {
    asynchronouslyObserved.add(failure);
  }

  long hops(Class<?> bean, String method) {
    return calls.stream().filter(call -> is(call, bean, method)).count();
  }

  /** The method's failures, once no call is left. */
  List<AsyncFailure> failures(Class<?> bean, String method) {
    assertThat(monitor.awaitIdle(Await.LIMIT)).isTrue();
    return failures.stream().filter(failure -> is(failure.call(), bean, method)).toList();
  }

  AsyncFailure nextAsynchronouslyObserved(Class<?> bean, String method)
      throws InterruptedException {
    while (true) {
      AsyncFailure failure = asynchronouslyObserved.poll(1, MINUTES);
      assertThat(failure).isNotNull();
      if (is(failure.call(), bean, method)) {
        return failure;
      }
    }
  }

  private static boolean is(AsyncCall call, Class<?> bean, String method) {
    return call.beanClass() == bean && call.method().getName().equals(method);
  }
}
