package io.github.cdiasync.internal.support;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.github.cdiasync.internal.call.Invocation;
import io.github.cdiasync.internal.call.MethodPlan;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

/** A planned method, whose body each call brings along. A void method's calls return null. */
public record AsyncMethod(MethodPlan plan, Object key, Duration due) {
  public AsyncMethod(MethodPlan plan) {
    this(plan, null, Duration.ZERO);
  }

  /** The same method, whose calls have this key. */
  public AsyncMethod withKey(Object other) {
    return new AsyncMethod(plan, other, due);
  }

  /** The same method, whose calls are due after this time. */
  public AsyncMethod dueAfter(Duration time) {
    return new AsyncMethod(plan, key, time);
  }

  /** A call whose body returns a completed future of the value. */
  public CompletableFuture<Object> returning(Object value) {
    return call(() -> completedFuture(value));
  }

  public CompletableFuture<Object> throwing(Exception failure) {
    return call(
        () -> {
          throw failure;
        });
  }

  /** A call whose body returns a completed future of what it computes. */
  public CompletableFuture<Object> computing(Callable<?> value) {
    return call(() -> completedFuture(value.call()));
  }

  public CompletableFuture<Object> running(Runnable body) {
    return computing(
        () -> {
          body.run();
          return "done";
        });
  }

  @SuppressWarnings("unchecked")
  public CompletableFuture<Object> call(Callable<?> body) {
    return (CompletableFuture<Object>)
        plan.call(
            new Invocation() {
              @Override
              public Object proceed() throws Exception {
                return body.call();
              }

              @Override
              public Object key() {
                return key;
              }

              @Override
              public Instant dueAt(Instant released) {
                return released.plus(due);
              }

              @Override
              public Object[] arguments() {
                return new Object[] {"argument"};
              }
            });
  }

  @Override
  public String toString() {
    return plan.toString();
  }
}
