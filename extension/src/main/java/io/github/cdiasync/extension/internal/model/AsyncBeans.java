package io.github.cdiasync.extension.internal.model;

import jakarta.enterprise.inject.spi.ObserverMethod;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * All that scanning found in one application.
 *
 * @param classes every class with annotated methods, deployed or not
 * @param observers the observers among the asynchronous methods
 * @param others what the checks need to know of the other beans
 */
public record AsyncBeans(
    Map<Class<?>, AsyncClass> classes, List<Observer> observers, OtherBeans others) {

  /** The classes that are beans or EJBs, sorted by name. */
  public List<AsyncClass> deployed() {
    return classes.values().stream()
        .filter(AsyncClass::isDeployed)
        .sorted(Comparator.comparing(found -> found.javaClass().getName()))
        .toList();
  }

  public List<Class<?>> deployedClasses() {
    return deployed().stream().<Class<?>>map(AsyncClass::javaClass).toList();
  }

  /** The class of some session bean that has a method which we make asynchronous. */
  public Optional<Class<?>> anySessionBean() {
    return classes.values().stream()
        .filter(found -> !found.sessionBeans().isEmpty() && !found.bound().isEmpty())
        .<Class<?>>map(AsyncClass::javaClass)
        .findAny();
  }

  public Stream<Declaration> boundMethods() {
    return classes.values().stream().flatMap(found -> found.bound().stream());
  }

  /** An asynchronous method that observes events. */
  public record Observer(ObserverMethod<?> observer, Declaration declared) {}
}
