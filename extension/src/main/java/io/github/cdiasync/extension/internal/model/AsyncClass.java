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
 * @param sessionBeans those of its beans that are session beans, replaced or not
 * @param replaced whether it had beans, and CDI has replaced them all
 */
public record AsyncClass(
    Class<?> javaClass,
    Hierarchy hierarchy,
    List<AsyncType> types,
    boolean ejb,
    List<Bean<?>> beans,
    List<SessionBean> sessionBeans,
    boolean replaced) {

  /** A class of which the container has made no bean yet. */
  public static AsyncClass of(Hierarchy hierarchy, AsyncType type, boolean ejb) {
    return new AsyncClass(
        type.type().getJavaClass(), hierarchy, List.of(type), ejb, List.of(), List.of(), false);
  }

  /** The same class with one more annotated type. */
  public AsyncClass and(AsyncClass again) {
    List<AsyncType> all = Stream.concat(types.stream(), again.types.stream()).toList();
    return new AsyncClass(
        javaClass, hierarchy, all, ejb || again.ejb, beans, sessionBeans, replaced);
  }

  public AsyncClass withBean(Bean<?> bean) {
    return new AsyncClass(javaClass, hierarchy, types, ejb, plus(beans, bean), sessionBeans, false);
  }

  public AsyncClass withSessionBean(SessionBean bean) {
    return new AsyncClass(
        javaClass, hierarchy, types, true, beans, plus(sessionBeans, bean), false);
  }

  private static <T> List<T> plus(List<T> list, T last) {
    List<T> all = new ArrayList<>(list);
    all.add(last);
    return List.copyOf(all);
  }

  /** An EJB keeps its beans, since {@code @EJB} and JNDI still reach one that CDI has replaced. */
  public AsyncClass withoutBeans(Predicate<Bean<?>> unused) {
    List<Bean<?>> used = ejb ? beans : beans.stream().filter(unused.negate()).toList();
    return new AsyncClass(
        javaClass, hierarchy, types, ejb, used, sessionBeans, used.isEmpty() && !beans.isEmpty());
  }

  /** Whether anything is known to call it. Only then do its mistakes count. */
  public boolean isDeployed() {
    return ejb || !beans.isEmpty();
  }

  /** Its annotated methods, valid or not. */
  public List<Declaration> declared() {
    return types.stream().flatMap(type -> type.declared().stream()).toList();
  }

  /** The methods that the interceptor makes asynchronous. */
  public List<Declaration> bound() {
    return types.size() == 1 && !ejb
        ? types.get(0).bound()
        : types.stream()
            .flatMap(type -> type.bound().stream())
            .filter(this::isOurs)
            .distinct()
            .toList();
  }

  public List<Method> asynchronousMethods() {
    return bound().stream().map(Declaration::method).toList();
  }

  /** The methods that were meant to be asynchronous and cannot be. */
  public List<Declaration> rejected() {
    return types.stream()
        .flatMap(AsyncType::invalid)
        .filter(Declaration::isMeant)
        .filter(this::isOurs)
        .toList();
  }

  /** False for a method that is left to the EJB container. */
  public boolean isOurs(Declaration declared) {
    return !ejb || declared.annotation().kind() == AsyncAnnotation.Kind.ASYNC;
  }
}
