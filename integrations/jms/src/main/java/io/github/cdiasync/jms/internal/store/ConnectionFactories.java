package io.github.cdiasync.jms.internal.store;

import io.github.cdiasync.durable.internal.store.StoreFailure;
import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Finds the connection factory. It names no type of that API, which may be missing. */
final class ConnectionFactories {
  private static final String TYPE = "jakarta.jms.ConnectionFactory";

  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();

  void note(Bean<?> bean) {
    if (bean.getTypes().stream().anyMatch(t -> Reflection.rawType(t).getName().equals(TYPE))) {
      beans.add(bean);
    }
  }

  boolean hasBeans() {
    return !beans.isEmpty();
  }

  /**
   * Chooses the factory, and leaves creating it or looking it up for later.
   *
   * @throws StoreFailure if there is none, either now or from the supplier
   */
  Supplier<Object> choose(String name, Environment environment) {
    if (!OptionalApi.isPresent(TYPE, getClass())) {
      throw new StoreFailure("this runtime has no Jakarta Messaging", null);
    }
    if (name.isEmpty() && !environment.platform().isStandalone()) {
      return () ->
          orMissing(
              ServerNames.CONNECTION_FACTORY.lookUp(Object.class),
              ServerNames.CONNECTION_FACTORY.standard());
    }
    if (Jndi.isName(name)) {
      return () -> orMissing(Jndi.lookUp(name), name);
    }
    List<Bean<?>> candidates =
        beans.stream()
            .filter(
                bean ->
                    name.isEmpty()
                        ? bean.getQualifiers().contains(Default.Literal.INSTANCE)
                        : name.equals(bean.getName()))
            .toList();
    String wanted = name.isEmpty() ? "with the qualifier @Default" : "named " + Names.quote(name);
    if (candidates.isEmpty()) {
      throw new StoreFailure("there is no ConnectionFactory bean " + wanted, null);
    }
    Optional<Bean<?>> chosen = environment.beans().choose(candidates);
    if (chosen.isEmpty()) {
      throw new StoreFailure(
          "there are several ConnectionFactory beans " + wanted + ": " + candidates, null);
    }
    return () -> environment.beans().instance(chosen.get(), Object.class);
  }

  private static Object orMissing(Optional<Object> bound, String name) {
    return bound.orElseThrow(
        () -> new StoreFailure("nothing is bound to " + Names.quote(name), null));
  }
}
