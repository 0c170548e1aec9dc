package io.github.cdiasync.extension.internal.model;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.internal.text.Names;
import java.lang.annotation.Annotation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What one annotation asks for, as it is written.
 *
 * @param qualifiers qualifier annotations written beside it
 * @param elements the other elements that do not have their defaults, by name
 * @param contradiction what the annotations at this place disagree on; empty if nothing
 */
public record AsyncAnnotation(
    Kind kind,
    String executor,
    Class<? extends Annotation> qualifier,
    List<Annotation> qualifiers,
    Map<String, String> elements,
    String contradiction) {

  public static final String EJB = "jakarta.ejb.Asynchronous";
  public static final String CONCURRENCY = "jakarta.enterprise.concurrent.Asynchronous";
  public static final String SPRING = "org.springframework.scheduling.annotation.Async";
  public static final String JAVA_EE = "javax.ejb.Asynchronous";
  public static final String FAULT_TOLERANCE =
      "org.eclipse.microprofile.faulttolerance.Asynchronous";

  /** Spring's annotations that have no effect here, each with its counterpart. */
  public static final Map<String, String> SPRING_ONLY =
      Map.of(
          "org.springframework.scheduling.annotation.Scheduled", "@Async.Schedule",
          "org.springframework.scheduling.annotation.Schedules", "@Async.Schedule",
          "org.springframework.resilience.annotation.Retryable", "@Async.Retry",
          "org.springframework.retry.annotation.Retryable", "@Async.Retry",
          "org.springframework.resilience.annotation.ConcurrencyLimit", "@Async(maxConcurrency)");

  /** Whose rules the annotation follows. */
  public enum Kind {
    /** {@code @Async}, and all that mean the same. */
    ASYNC,
    EJB,
    /** Jakarta Concurrency's, where no server implements it. */
    CONCURRENCY
  }

  public static AsyncAnnotation of(Async async) {
    Map<String, String> elements = new HashMap<>();
    elements.put("afterCommit", async.afterCommit() ? "true" : "");
    elements.put(
        "maxConcurrency",
        async.maxConcurrency() == 0 ? "" : Integer.toString(async.maxConcurrency()));
    elements.put("startTimeout", async.startTimeout());
    elements.put("timeout", async.timeout());
    elements.put("runTimeout", async.runTimeout());
    elements.put(
        "whenBusy", async.whenBusy() == Async.WhenBusy.QUEUE ? "" : async.whenBusy().name());
    elements.put("rateLimit", async.rateLimit());
    elements.put("delay", async.delay());
    elements.values().removeAll(Set.of(""));
    return new AsyncAnnotation(
        Kind.ASYNC, async.value(), async.qualifier(), List.of(), Map.copyOf(elements), "");
  }

  /** The element's value as text; empty if it has its default. */
  public String element(String name) {
    return elements.getOrDefault(name, "");
  }

  public boolean afterCommit() {
    return elements.containsKey("afterCommit");
  }

  public static AsyncAnnotation of(AsyncQualified binding) {
    return of(Kind.ASYNC, binding.value())
        .choosing(binding.value(), binding.qualifier(), List.of());
  }

  public static AsyncAnnotation of(Kind kind, String executor) {
    return new AsyncAnnotation(kind, executor, Annotation.class, List.of(), Map.of(), "");
  }

  /** The same options with another choice of executor. */
  public AsyncAnnotation choosing(
      String name, Class<? extends Annotation> type, List<Annotation> annotations) {
    return new AsyncAnnotation(kind, name, type, annotations, elements, contradiction);
  }

  public AsyncAnnotation withQualifiers(List<Annotation> more) {
    return choosing(
        executor, qualifier, Stream.concat(qualifiers.stream(), more.stream()).distinct().toList());
  }

  /**
   * Joins two annotations at the same place: each supplies the elements that the other leaves out.
   */
  public AsyncAnnotation and(AsyncAnnotation other) {
    Set<String> clashes = new TreeSet<>(List.of(contradiction, other.contradiction));
    String name = pick("the executor", executor, other.executor, "", clashes);
    Class<? extends Annotation> type =
        pick("the qualifier", qualifier, other.qualifier, Annotation.class, clashes);
    Map<String, String> all = new HashMap<>(elements);
    other.elements.forEach(
        (element, value) -> all.put(element, pick(element, element(element), value, "", clashes)));
    clashes.remove("");
    return new AsyncAnnotation(
            kind, name, type, qualifiers, Map.copyOf(all), String.join(" and ", clashes))
        .withQualifiers(other.qualifiers);
  }

  private static <T> T pick(String member, T one, T other, T unsaid, Set<String> clashes) {
    if (one.equals(unsaid)) {
      return other;
    }
    if (!other.equals(unsaid) && !other.equals(one)) {
      clashes.add(member + " (" + Names.quote("" + one) + ", " + Names.quote("" + other) + ")");
    }
    return one;
  }

  public AsyncQualified binding() {
    return AsyncQualified.Literal.of(executor, qualifier);
  }
}
