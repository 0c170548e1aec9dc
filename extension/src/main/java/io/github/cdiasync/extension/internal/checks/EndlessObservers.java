package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.ObserverMethod;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Set;

/**
 * Finds asynchronous observers that match an event which each of their own calls causes: the start
 * or end of its request context, or of its transaction's scope.
 */
final class EndlessObservers {
  private static final Set<Class<?>> SCOPE_QUALIFIERS =
      Set.of(Initialized.class, BeforeDestroyed.class, Destroyed.class);

  private EndlessObservers() {}

  /**
   * Checks the observer that an asynchronous method declares.
   *
   * @param requestContext whether each call gets a request context
   */
  static void check(
      ObserverMethod<?> observer, Declaration declared, boolean requestContext, Report report) {
    if (observer.isAsync()) {
      return;
    }
    Type observed = observer.getObservedType();
    if (declared.transactionType().startsWith("REQUIRE")
        && acceptsATransactionsEvent(observed)
        && hears(observer, "jakarta.transaction.TransactionScoped")) {
      warn(declared, "transaction", report);
    } else if (requestContext
        && Reflection.rawType(observed) == Object.class
        && hears(observer, RequestScoped.class.getName())) {
      warn(declared, "request context", report);
    }
  }

  /** No specification gives the payload a type. On WildFly it is a {@code String}. */
  private static boolean acceptsATransactionsEvent(Type observed) {
    if (observed instanceof ParameterizedType generic
        && generic.getActualTypeArguments()[0] instanceof Class<?> argument
        && argument != String.class) {
      return false;
    }
    return Reflection.rawType(observed).isAssignableFrom(String.class);
  }

  /** An observer without qualifiers hears every event of its type. */
  private static boolean hears(ObserverMethod<?> observer, String scope) {
    return observer.getObservedQualifiers().stream()
        .allMatch(
            qualifier ->
                qualifier instanceof Any
                    || (SCOPE_QUALIFIERS.contains(qualifier.annotationType())
                        && Reflection.member(qualifier, "value", Object.class)
                            .filter(value -> ((Class<?>) value).getName().equals(scope))
                            .isPresent()));
  }

  private static void warn(Declaration declared, String context, Report report) {
    report.add(
        Code.ENDLESS_OBSERVER,
        declared.subject(),
        "it can observe the events that the container fires for its own "
            + context
            + ", and then each call makes the next, for ever",
        "Observe an event type of your own, or give the parameter a qualifier, such as @Default"
            + " for events that are fired without one");
  }
}
