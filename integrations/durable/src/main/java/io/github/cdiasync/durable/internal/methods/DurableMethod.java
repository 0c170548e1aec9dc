package io.github.cdiasync.durable.internal.methods;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.extension.internal.resolve.DueTime;
import io.github.cdiasync.extension.internal.resolve.Options;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.call.MethodPlan;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that was decided at deployment about one durable method.
 *
 * @param label the class and method, for messages
 * @param entry what to invoke on an instance: the method itself, or that of an EJB's local view
 */
public record DurableMethod(
    String name,
    String label,
    Bean<?> bean,
    Method method,
    Method entry,
    List<Type> parameters,
    int maxAttempts,
    MethodPlan plan,
    Options options) {

  /** Methods with equal ones wait for the same threads, permits and rate. */
  public Object bottleneck() {
    return List.of(plan.executorName(), options.maxConcurrency(), options.rateLimit());
  }

  /** How many calls of methods with this bottleneck a node should hold at once, up to a limit. */
  public int mostAtOnce(int limit, Settings settings) {
    String executor = plan.executorName();
    return IntStream.of(
            limit,
            settings.find(Key.MAX_THREADS, executor).isPresent()
                ? settings.get(Key.MAX_THREADS, executor)
                : limit,
            options.maxConcurrency().map(Options.Shared::value).orElse(limit),
            options.rateLimit().map(rate -> rate.value().count()).orElse(limit))
        .min()
        .orElseThrow();
  }

  public @Nullable Object keyOf(@Nullable Object[] arguments) {
    return options.key().isEmpty() ? null : options.key().get().read(arguments, label);
  }

  /** The time that a call's {@code At} parameter gives; null for none. */
  public @Nullable Instant dueAt(@Nullable Object[] arguments, Instant released) {
    return options.dueTime().isEmpty()
        ? null
        : DueTime.resolve(arguments[options.dueTime().get().parameter()], released);
  }

  public AsyncCall describe(List<@Nullable Object> arguments) {
    return AsyncCall.of(bean.getBeanClass(), method, arguments, plan.executorName());
  }
}
