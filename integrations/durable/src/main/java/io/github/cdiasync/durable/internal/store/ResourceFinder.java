package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.extension.internal.container.ServerNames;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;

/** Finds what a store connects through: in JNDI, or among the beans. */
public final class ResourceFinder {
  private final String type;
  private final ServerNames serversDefault;

  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();

  /** Takes the name of the resource's type, whose API may be missing. */
  public ResourceFinder(String type, ServerNames serversDefault) {
    this.type = type;
    this.serversDefault = serversDefault;
  }

  public void note(Bean<?> bean) {
    if (bean.getTypes().stream().anyMatch(t -> Reflection.rawType(t).getName().equals(type))) {
      beans.add(bean);
    }
  }

  public boolean hasBeans() {
    return !beans.isEmpty();
  }

  /** The server's default resource. It is looked up only when it is needed. */
  public Supplier<Object> serversDefault() {
    return () -> orMissing(serversDefault.lookUp(Object.class), serversDefault.standard());
  }

  public boolean hasDefaultBean() {
    return beans.stream().anyMatch(bean -> bean.getQualifiers().contains(Default.Literal.INSTANCE));
  }

  /**
   * The resource with a JNDI name or a bean's name; for an empty name, the {@code Default} bean. It
   * is looked up or created only when it is needed.
   *
   * @throws StoreFailure if there is no such bean
   */
  public Supplier<Object> named(String name, Environment environment) {
    String simpleName = type.substring(type.lastIndexOf('.') + 1);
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
      throw new StoreFailure("there is no " + simpleName + " bean " + wanted, null);
    }
    Optional<Bean<?>> chosen = environment.beans().choose(candidates);
    if (chosen.isEmpty()) {
      throw new StoreFailure(
          "there are several " + simpleName + " beans " + wanted + ": " + candidates, null);
    }
    return () -> environment.beans().instance(chosen.get(), Object.class);
  }

  private static Object orMissing(Optional<Object> bound, String name) {
    return bound.orElseThrow(
        () -> new StoreFailure("nothing is bound to " + Names.quote(name), null));
  }
}
