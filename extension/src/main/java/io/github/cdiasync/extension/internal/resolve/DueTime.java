package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.Hierarchy;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the time at which a call may start from its {@code At} parameter. */
public record DueTime(int parameter) {
  private static final Set<Class<?>> TYPES =
      Set.of(Instant.class, ZonedDateTime.class, OffsetDateTime.class, Duration.class);

  /** Later than any application runs, and small enough for any arithmetic. */
  private static final Duration LONGEST = Duration.ofDays(365_000);

  static Optional<DueTime> of(Declaration declared, Report report) {
    Set<Integer> times = declared.companions().times();
    if (times.isEmpty()) {
      return Optional.empty();
    }
    int index = times.iterator().next();
    Class<?> type = new Hierarchy(declared.beanClass()).parameters(declared.method()).get(index);
    if (times.size() > 1) {
      report.add(
          Code.BAD_PARAMETER,
          declared.subject(),
          "several of its parameters have @Async.At",
          "Keep the annotation on one of them");
    } else if (!TYPES.contains(type)) {
      report.add(
          Code.BAD_PARAMETER,
          declared.subject(),
          "its @Async.At parameter is a "
              + type.getSimpleName()
              + ", which is neither a moment nor a duration",
          "Use Instant, ZonedDateTime, OffsetDateTime or Duration");
    }
    return Optional.of(new DueTime(index));
  }

  /** The time for the parameter's value, given when the call was released; null for none. */
  public static @Nullable Instant resolve(@Nullable Object value, Instant released) {
    if (value instanceof Duration wait) {
      return wait.isNegative() ? null : released.plus(wait.compareTo(LONGEST) > 0 ? LONGEST : wait);
    }
    return value == null ? null : Instant.from((TemporalAccessor) value);
  }
}
