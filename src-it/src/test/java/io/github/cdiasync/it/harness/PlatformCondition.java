package io.github.cdiasync.it.harness;

import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Applies {@link SkipOn}. */
final class PlatformCondition implements ExecutionCondition {
  @Override
  public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
    return context
        .getElement()
        .flatMap(PlatformCondition::reasonToSkip)
        .map(ConditionEvaluationResult::disabled)
        .orElse(ConditionEvaluationResult.enabled("applies to this platform"));
  }

  static Optional<String> reasonToSkip(AnnotatedElement element) {
    return Optional.ofNullable(element.getAnnotation(SkipOn.class))
        .filter(skip -> List.of(skip.value()).contains(Platform.current()))
        .map(SkipOn::because);
  }
}
