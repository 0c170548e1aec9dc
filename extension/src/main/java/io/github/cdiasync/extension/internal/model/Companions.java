package io.github.cdiasync.extension.internal.model;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.AnnotatedMethod;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/**
 * The annotations that add to the one which makes a method asynchronous.
 *
 * @param onMethod whether one of them stands on the method or its parameters, and not on its class
 * @param keys each {@code Key}, by the index of its parameter
 * @param times the indexes of the parameters that have {@code At}
 */
public record Companions(
    Optional<Async.Retry> retry,
    Optional<Async.Schedule> schedule,
    boolean durable,
    Map<Integer, Async.Key> keys,
    Set<Integer> times,
    boolean onMethod) {

  /**
   * Finds the nearest of each.
   *
   * @param own the method's annotations, with any that extensions added
   * @param ofParameters those of each parameter, likewise
   * @param ofClass those of its class, likewise
   */
  public static Companions of(
      Method method,
      Collection<Annotation> own,
      Annotation[][] ofParameters,
      Collection<Annotation> ofClass,
      Hierarchy hierarchy) {
    List<Annotation[][]> declarations = new ArrayList<>();
    declarations.add(ofParameters);
    List<Annotation> onMethod = new ArrayList<>(own);
    for (Method overridden : hierarchy.relatives(method)) {
      declarations.add(overridden.getParameterAnnotations());
      onMethod.addAll(List.of(overridden.getAnnotations()));
    }
    Map<Integer, Async.Key> keys = onParameters(declarations, Async.Key.class);
    Set<Integer> times = onParameters(declarations, Async.At.class).keySet();
    Optional<Async.Retry> retry = find(onMethod, Async.Retry.class);
    Optional<Async.Schedule> schedule = find(onMethod, Async.Schedule.class);
    boolean durable = find(onMethod, Async.Durable.class).isPresent();
    return new Companions(
        retry.isPresent() ? retry : retryOfClass(ofClass, hierarchy),
        schedule,
        durable,
        keys,
        times,
        retry.isPresent()
            || schedule.isPresent()
            || durable
            || !keys.isEmpty()
            || !times.isEmpty());
  }

  /** The annotations of each parameter, with any that extensions added. */
  public static Annotation[][] ofParameters(AnnotatedMethod<?> method) {
    return method.getParameters().stream()
        .map(parameter -> parameter.getAnnotations().toArray(Annotation[]::new))
        .toArray(Annotation[][]::new);
  }

  /** Whether a failed attempt may be followed by another, and so must always roll back. */
  public boolean repeatsAttempts() {
    return retry.isPresent() || durable;
  }

  /** The {@code Retry} on a class, or on its nearest supertype that has one. */
  public static Optional<Async.Retry> retryOfClass(
      Collection<Annotation> ofClass, Hierarchy hierarchy) {
    List<Annotation> all = new ArrayList<>(ofClass);
    for (Class<?> type : hierarchy.types().subList(1, hierarchy.types().size())) {
      all.addAll(List.of(type.getDeclaredAnnotations()));
    }
    return find(all, Async.Retry.class);
  }

  /** Whether one of the annotations makes a method asynchronous if nothing else does. */
  public static boolean implyAsync(Collection<Annotation> onMethod) {
    return find(onMethod, Async.Retry.class).isPresent()
        || find(onMethod, Async.Schedule.class).isPresent()
        || find(onMethod, Async.Durable.class).isPresent();
  }

  private static <A extends Annotation> Optional<A> find(
      Collection<Annotation> all, Class<A> type) {
    Optional<Annotation> found = Reflection.find(all, type.getName());
    return found.isEmpty() ? Optional.empty() : Optional.of(type.cast(found.get()));
  }

  /** The nearest declaration that has any decides for all parameters. */
  private static <A extends Annotation> Map<Integer, A> onParameters(
      List<Annotation[][]> declarations, Class<A> type) {
    Map<Integer, A> found = new TreeMap<>();
    for (int next = 0; found.isEmpty() && next < declarations.size(); next++) {
      Annotation[][] parameters = declarations.get(next);
      for (int i = 0; i < parameters.length; i++) {
        for (Annotation annotation : parameters[i]) {
          if (type.isInstance(annotation)) {
            found.put(i, type.cast(annotation));
          }
        }
      }
    }
    return Collections.unmodifiableMap(found);
  }
}
