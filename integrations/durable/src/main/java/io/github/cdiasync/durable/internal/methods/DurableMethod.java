package io.github.cdiasync.durable.internal.methods;

import io.github.cdiasync.extension.internal.resolve.ResolvedMethod.Limit;
import io.github.cdiasync.internal.call.MethodPlan;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;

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
    Optional<Limit> limit) {}
