package io.github.cdiasync.quarkus.internal;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncTaskDecorator;
import io.quarkus.arc.Arc;
import io.quarkus.security.identity.CurrentIdentityAssociation;
import io.quarkus.security.identity.SecurityIdentity;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.Priority;
import jakarta.inject.Singleton;

/**
 * Gives a call its caller's principal and roles, as a server's executors do. Quarkus keeps them in
 * the request context, and each call has a new one.
 */
@Singleton
@Priority(Integer.MIN_VALUE)
public class CallersIdentity implements AsyncTaskDecorator {
  private final CurrentIdentityAssociation current;

  CallersIdentity(CurrentIdentityAssociation current) {
    this.current = current;
  }

  @Override
  public Runnable decorate(AsyncCall call, Runnable task) {
    if (!inRequest()) {
      return task;
    }
    Uni<SecurityIdentity> callers = current.getDeferredIdentity();
    return () -> {
      if (!inRequest()) {
        task.run();
        return;
      }
      // With cdi-async.request-context=false, the request may be that of other code on this thread.
      Uni<SecurityIdentity> previous = current.getDeferredIdentity();
      current.setIdentity(callers);
      try {
        task.run();
      } finally {
        current.setIdentity(previous);
      }
    };
  }

  private static boolean inRequest() {
    return Arc.container().requestContext().isActive();
  }
}
