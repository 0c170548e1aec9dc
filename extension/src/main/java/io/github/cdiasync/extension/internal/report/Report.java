package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.internal.text.Log;
import java.util.List;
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
  public Optional<String> failure(WarningPolicy policy) {
    List<Problem> shown = shown(policy);
    List<Problem> errors = shown.stream().filter(policy::fails).toList();
    if (errors.isEmpty()) {
      return Optional.empty();
    }
    int warnings = shown.size() - errors.size();
    boolean promoted = errors.stream().anyMatch(problem -> problem.code().isWarning());
    return Optional.of(
        listing(
            shown,
            count(errors.size(), "error")
                + (warnings == 0 ? "" : " and " + count(warnings, "warning"))
                + (promoted ? " (cdi-async.strict makes warnings errors)" : "")));
  }

  /** Logs the problems of a deployment that goes ahead. */
  public void logWarnings(WarningPolicy policy) {
    List<Problem> shown = shown(policy);
    if (!shown.isEmpty()) {
      Log.warn(listing(shown, count(shown.size(), "warning")));
    }
  }

  private List<Problem> shown(WarningPolicy policy) {
    return problems.stream().filter(policy::shows).toList();
  }

  private static String listing(List<Problem> shown, String found) {
    return shown.stream()
        .map(Problem::toString)
        .sorted()
        .collect(Collectors.joining("\n  ", "cdi-async found " + found + ":\n  ", ""));
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }
}
