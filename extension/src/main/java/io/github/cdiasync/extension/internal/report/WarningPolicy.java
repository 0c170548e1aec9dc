package io.github.cdiasync.extension.internal.report;

import java.util.List;

/** What the application wants done with warnings: which are silenced, and which are errors. */
public record WarningPolicy(Strictness strictness, List<Suppression> suppressions) {
  /** Every warning is shown, and none is an error. */
  public static final WarningPolicy DEFAULT = new WarningPolicy(Strictness.NONE, List.of());

  /** For findings after the deployment, which can no longer fail. */
  public WarningPolicy lenient() {
    return new WarningPolicy(Strictness.NONE, suppressions);
  }

  boolean shows(Problem problem) {
    return suppressions.stream().noneMatch(suppression -> suppression.covers(problem));
  }

  boolean fails(Problem problem) {
    return strictness.fails(problem.code());
  }
}
