package io.github.cdiasync.durable.internal.format;

import io.github.cdiasync.internal.text.Names;
import java.util.List;
import java.util.Map;

/**
 * A durable call as it is stored.
 *
 * @param arguments the JSON text of each argument
 * @param fromFailureObserver whether a failure observer led to it, so that it must fire no event
 */
public record Envelope(
    String id,
    String method,
    List<String> arguments,
    Map<String, String> mdc,
    Map<String, String> trace,
    boolean fromFailureObserver) {

  /** The most characters in an id or in a method's name. */
  public static final int LONGEST_NAME = 250;

  /** Leaves the arguments out, which must not reach a log. */
  @Override
  public String toString() {
    return "durable call " + Names.quote(id) + " of " + Names.quote(method);
  }
}
