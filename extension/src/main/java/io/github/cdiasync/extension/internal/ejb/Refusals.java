package io.github.cdiasync.extension.internal.ejb;

import jakarta.ejb.ApplicationException;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * An EJB container takes any other unchecked exception for a fault of the bean: it wraps it, dooms
 * the caller's transaction and discards the instance.
 */
final class Refusals {
  private Refusals() {}

  static RuntimeException asApplicationException(RuntimeException refusal) {
    if (refusal instanceof IllegalArgumentException) {
      return new BadArguments(refusal);
    }
    return refusal instanceof RejectedExecutionException
        ? new Refused(refusal.getMessage(), refusal.getCause())
        : new Refused("The call was refused: " + refusal, refusal);
  }

  /** The executor or the store did not take the call. */
  @ApplicationException
  static final class Refused extends RejectedExecutionException {
    private static final long serialVersionUID = 1L;

    Refused(@Nullable String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** The arguments of a durable call cannot be stored. */
  @ApplicationException
  static final class BadArguments extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    BadArguments(RuntimeException refusal) {
      super(refusal.getMessage(), refusal.getCause());
    }
  }
}
