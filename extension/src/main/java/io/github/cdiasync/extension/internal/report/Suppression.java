package io.github.cdiasync.extension.internal.report;

/**
 * One entry of {@code cdi-async.suppress}.
 *
 * @param place a class, a {@code CLASS.METHOD}, or empty for everywhere
 */
public record Suppression(Code code, String place) {
  boolean covers(Problem problem) {
    return code == problem.code() && (place.isEmpty() || problem.subject().isIn(place));
  }
}
