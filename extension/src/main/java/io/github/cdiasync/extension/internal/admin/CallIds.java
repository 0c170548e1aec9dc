package io.github.cdiasync.extension.internal.admin;

import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.call.Call;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Predicate;

/** The ids of calls, as applications and operators see them. */
public final class CallIds {
  /** Keeps the numbers of calls apart from those of other nodes and other starts. */
  private final Lazy<String> prefix = new Lazy<>("an id", () -> UUID.randomUUID() + "-");

  public String of(Call call) {
    return Objects.requireNonNullElseGet(
        call.invocation().storedId(), () -> prefix.get() + call.number());
  }

  boolean isInMemory(String id) {
    return id.startsWith(prefix.get());
  }

  /** A test that builds no text, since it is applied to every open call. */
  Predicate<Call> has(String id) {
    String rest = isInMemory(id) ? id.substring(prefix.get().length()) : "";
    long number = rest.matches("[0-9]{1,18}") ? Long.parseLong(rest) : -1;
    return call -> call.number() == number || id.equals(call.invocation().storedId());
  }
}
