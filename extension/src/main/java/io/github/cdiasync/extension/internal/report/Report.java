package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.internal.text.Log;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Collects problems, so that a user sees them all at once. */
public final class Report {
  private final Set<Problem> problems = ConcurrentHashMap.newKeySet();

  /** Adds a problem. The cause and the fix are sentences without their full stops. */
  public void add(Code code, Subject subject, String cause, String fix) {
    problems.add(new Problem(code, subject, cause, fix));
  }

  public void addAll(Report other) {
    problems.addAll(other.problems);
  }

  public void remove(Code code) {
    problems.removeIf(problem -> problem.code() == code);
  }

  public boolean has(Code code) {
    return problems.stream().anyMatch(problem -> problem.code() == code);
  }

  /** The text that fails a deployment, if anything here does. It lists the warnings too. */
  public Optional<String> failure(boolean strict) {
    long errors = problems.stream().filter(p -> strict || !p.code().isWarning()).count();
    if (errors == 0) {
      return Optional.empty();
    }
    long warnings = problems.size() - errors;
    boolean promoted = strict && problems.stream().anyMatch(p -> p.code().isWarning());
    return Optional.of(
        listing(
            "cdi-async found "
                + count(errors, "error")
                + (warnings == 0 ? "" : " and " + count(warnings, "warning"))
                + (promoted ? " (cdi-async.strict makes every warning an error)" : "")));
  }

  /** Logs the problems of a deployment that goes ahead. */
  public void logWarnings() {
    if (!problems.isEmpty()) {
      Log.warn(listing("cdi-async found " + count(problems.size(), "warning")));
    }
  }

  private String listing(String heading) {
    return problems.stream()
        .map(Problem::toString)
        .sorted()
        .collect(Collectors.joining("\n  ", heading + ":\n  ", ""));
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
