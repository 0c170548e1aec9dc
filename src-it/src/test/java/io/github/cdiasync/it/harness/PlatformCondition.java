package io.github.cdiasync.it.harness;

import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Applies {@link Needs} and {@link SkipOn}. */
public final class PlatformCondition implements ExecutionCondition {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    return context
        .getElement()
        .flatMap(PlatformCondition::reasonToSkip)
        .map(ConditionEvaluationResult::disabled)
        .orElse(ConditionEvaluationResult.enabled("applies to this platform"));
  }

  public static Optional<String> reasonToSkip(AnnotatedElement element) {
    Platform platform = Platform.current();
    Needs needs = element.getAnnotation(Needs.class);
    if (needs != null) {
      for (Feature feature : needs.value()) {
        if (!platform.has(feature)) {
          return Optional.of("it has no " + feature.noun);
        }
      }
      for (Feature feature : needs.no()) {
        if (platform.has(feature)) {
          return Optional.of("it has its own " + feature.noun);
        }
      }
    }
    return Stream.of(element.getAnnotationsByType(SkipOn.class))
        .filter(skip -> List.of(skip.value()).contains(platform))
        .map(SkipOn::because)
        .findFirst();
  }
}
