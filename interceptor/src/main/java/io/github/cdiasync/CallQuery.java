package io.github.cdiasync;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.internal.text.Names;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Selects calls for {@link AsyncAdmin}. Begin with one of the static methods, and narrow it with
 * the {@code with} methods. A component that is null matches every call.
 *
 * @param id see {@link #byId}
 * @param method see {@link #withMethod}
 * @param key see {@link #withKey}
 * @param state see {@link #withState}
 * @param until see {@link #withUntil}
 * @since 1.1
 */
public record CallQuery(
    @Nullable String id,
    @Nullable String method,
    @Nullable List<@Nullable Object> key,
    CallInfo.@Nullable State state,
    @Nullable Instant until) {
  /**
   * Selects every call.
   *
   * @return the query
   */
  public static CallQuery all() {
    return new CallQuery(null, null, null, null, null);
  }

  /**
   * Selects one call.
   *
   * @param id as {@link CallInfo#id()} gives it
   * @return the query
   */
  public static CallQuery byId(String id) {
    return new CallQuery(requireNonNull(id, "id"), null, null, null, null);
  }

  /**
   * Selects the calls of a method and of its overloads.
   *
   * @param beanClass the bean's class as it is written, not a proxy's
   * @param method the method's name
   * @return the query
   */
  public static CallQuery of(Class<?> beanClass, String method) {
    return all().withMethod(beanClass.getName() + "." + requireNonNull(method, "method"));
  }

  /**
   * Keeps the calls of a method.
   *
   * @param name {@code com.example.Mailer.send} with all its overloads, {@code
   *     com.example.Mailer.send(Order)} for one of them, or the name that durable calls are stored
   *     under
   * @return a new query
   */
  public CallQuery withMethod(String name) {
    return new CallQuery(id, requireNonNull(name, "name"), key, state, until);
  }

  /**
   * Keeps the calls with an {@link Async.Key}.
   *
   * @param parts the key, or its parts if several parameters form it. If the annotation names a
   *     property, pass that property's value. A part may be given as text, such as {@code "42"}.
   * @return a new query
   */
  public CallQuery withKey(@Nullable Object... parts) {
    return new CallQuery(
        id, method, Collections.unmodifiableList(Arrays.asList(parts.clone())), state, until);
  }

  /**
   * Keeps the calls in one state.
   *
   * @param wanted the state
   * @return a new query
   */
  public CallQuery withState(CallInfo.State wanted) {
    return new CallQuery(id, method, key, requireNonNull(wanted, "wanted"), until);
  }

  /**
   * Keeps the calls that were made by a time, and the dead letters that had failed by then.
   *
   * @param time the latest time
   * @return a new query
   */
  public CallQuery withUntil(Instant time) {
    return new CallQuery(id, method, key, state, requireNonNull(time, "time"));
  }

  /** Leaves out the key, which is an argument and must not reach a log. */
  @Override
  public String toString() {
    return (state == null ? "calls" : state.name().toLowerCase(Locale.ROOT) + " calls")
        + (id == null ? "" : " with the id " + Names.quote(id))
        + (method == null ? "" : " of " + Names.quote(method))
        + (key == null ? "" : " with one key")
        + (until == null ? "" : " until " + until);
  }
}
