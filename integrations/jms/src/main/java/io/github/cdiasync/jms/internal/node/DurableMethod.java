package io.github.cdiasync.jms.internal.node;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod.Limit;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that was decided at deployment about one durable method.
 *
 * @param label the class and method, for messages
 */
record DurableMethod(
    String name,
    String label,
    Bean<?> bean,
    Method method,
    List<Type> parameters,
    int maxAttempts,
    MethodPlan plan,
    Optional<Limit> limit) {

  AsyncCall describe(@Nullable Object[] arguments) {
    return AsyncCall.of(bean.getBeanClass(), method, Arrays.asList(arguments), plan.executorName());
  }

  /** Such as {@code durable call '1f0c' of com.example.Mailer.send(Order)}. */
  String call(String id) {
    return "durable call " + Names.quote(id) + " of " + label;
  }
}
