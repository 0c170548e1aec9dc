package io.github.cdiasync.jms.internal.broker;

import jakarta.jms.ResourceAllocationException;
import java.io.InterruptedIOException;
import java.util.Objects;
import java.util.stream.Stream;

/** Tells why a send failed. Clients wrap the cause in exceptions of their own. */
final class SendFailures {
  /** Guards against a cycle of causes. */
  private static final int DEEPEST = 20;

  private SendFailures() {}

  static boolean isLackOfRoom(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof ResourceAllocationException
                    || cause.getClass().getSimpleName().equals("ActiveMQAddressFullException"));
  }

  /** A socket's time-out is a subclass of {@link InterruptedIOException}, and no interrupt. */
  static boolean isInterrupt(Throwable failure) {
    return causes(failure)
        .anyMatch(
            cause ->
                cause instanceof InterruptedException
                    || cause.getClass() == InterruptedIOException.class);
  }

  private static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(DEEPEST);
  }
}
