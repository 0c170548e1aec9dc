package io.github.cdiasync.internal.call;

import io.github.cdiasync.AsyncFailure;

/** Those who hear of a failed {@code void} call. Both methods run them on the current thread. */
public interface FailureObservers {
  /** Nobody. */
  FailureObservers NONE =
      new FailureObservers() {
        @Override
        public void notifySynchronous(AsyncFailure failure) {}

        @Override
        public void notifyAsynchronous(AsyncFailure failure) {}
      };

  /** Notifies those who may mark the failure as handled. Throws what one of them throws. */
  void notifySynchronous(AsyncFailure failure);

  /** Notifies the rest. Throws what one of them throws. */
  void notifyAsynchronous(AsyncFailure failure);
}
