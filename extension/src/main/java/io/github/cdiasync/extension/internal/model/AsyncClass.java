package io.github.cdiasync.extension.internal.model;

import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A class with asynchronous methods, and what the container has made of it.
 *
 * @param beans empty if the class is vetoed, a disabled alternative, replaced, or not a bean
 * @param replaced whether it had beans, and CDI has replaced them all
 */
public record AsyncClass(
    Class<?> javaClass,
    Hierarchy hierarchy,
    List<AsyncType> types,
    boolean ejb,
    List<Bean<?>> beans,
    boolean replaced) {

  /** The same class with one more annotated type. */
  public AsyncClass and(AsyncClass again) {
    List<AsyncType> all = Stream.concat(types.stream(), again.types.stream()).toList();
    return new AsyncClass(javaClass, hierarchy, all, ejb || again.ejb, beans, replaced);
  }

  public AsyncClass withBean(Bean<?> bean, boolean sessionBean) {
    List<Bean<?>> all = new ArrayList<>(beans);
    all.add(bean);
    return new AsyncClass(javaClass, hierarchy, types, ejb || sessionBean, List.copyOf(all), false);
  }

  public AsyncClass withoutBeans(Predicate<Bean<?>> unused) {
    List<Bean<?>> used = beans.stream().filter(unused.negate()).toList();
    return new AsyncClass(
        javaClass, hierarchy, types, ejb, used, used.isEmpty() && !beans.isEmpty());
  }

  /** Whether anything is known to call it. Only then do its mistakes count. */
  public boolean isDeployed() {
    return ejb || !beans.isEmpty();
  }

  /** Its annotated methods, valid or not. */
  public List<Declaration> declared() {
    return types.stream().flatMap(type -> type.declared().stream()).toList();
  }

  /** The methods that the interceptor makes asynchronous. An EJB has none. */
  public List<Declaration> bound() {
    if (ejb) {
      return List.of();
    }
    return types.size() == 1
        ? types.get(0).bound()
        : types.stream().flatMap(type -> type.bound().stream()).distinct().toList();
  }

  public List<Method> asynchronousMethods() {
    return bound().stream().map(Declaration::method).toList();
  }

  /** The methods that were meant to be asynchronous and cannot be. */
  public List<Declaration> rejected() {
    return ejb
        ? List.of()
        : types.stream().flatMap(AsyncType::invalid).filter(Declaration::isMeant).toList();
  }
}
