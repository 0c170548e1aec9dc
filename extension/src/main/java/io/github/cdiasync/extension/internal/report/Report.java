package io.github.cdiasync.extension.internal.report;

import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.spi.DeploymentException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects problems, so that a user sees them all at once. */
public final class Report {
  private static final int MAX_SHOWN_FOR_A_CODE = 25;

  private final Set<Problem> problems = ConcurrentHashMap.newKeySet();
  private volatile @Nullable WarningPolicy loggedUnder;

  /** Adds a problem. The cause and the fix are sentences without their full stops. */
  public void add(Code code, Subject subject, String cause, String fix) {
    add(code, subject, cause, () -> fix);
  }

  /** The same, for a fix that takes time to work out. That is done only if it is shown. */
  public void add(Code code, Subject subject, String cause, Supplier<String> fix) {
    problems.add(new Problem(code, subject, cause, fix));
  }

  public void addAll(Report other) {
    problems.addAll(other.problems);
  }

  /** Adds the problems of the other report, all under one code. */
  public void addAllAs(Code code, Report other) {
    other.problems.forEach(each -> add(code, each.subject(), each.cause(), each.fix()));
  }

  /** The code, the subject and the cause of each problem, as one text. */
  public List<String> summaries() {
    return problems.stream().map(Problem::summary).sorted().toList();
  }

  /** Drops the problems with these summaries, which an earlier report has shown. */
  public void drop(Collection<String> summaries) {
    problems.removeIf(problem -> summaries.contains(problem.summary()));
  }

  /** Drops each problem whose summary passes the test, and any other that has the same subject. */
  public void dropSubjects(Predicate<String> test) {
    List<Subject> subjects =
        problems.stream().filter(each -> test.test(each.summary())).map(Problem::subject).toList();
    problems.removeIf(problem -> subjects.contains(problem.subject()));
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
    loggedUnder = policy;
    List<Problem> shown = shown(policy);
    if (!shown.isEmpty()) {
      Log.warn(listing(shown, count(shown.size(), "warning")));
    }
  }

  /** Whether the warnings have been logged, so that a problem added now would not be seen. */
  public boolean isLogged() {
    return loggedUnder != null;
  }

  /**
   * Logs the warnings, if there is no error.
   *
   * @throws DeploymentException with all the problems, if there is one
   */
  public void failOrLog(WarningPolicy policy) {
    Optional<String> failure = failure(policy);
    if (failure.isPresent()) {
      throw Cdi.failure(failure.get());
    }
    logWarnings(policy);
  }

  /** Logs a warning that is found once this report is out, unless the same policy suppresses it. */
  public void logLateWarning(Code code, Subject subject, String cause, String fix) {
    Problem problem = new Problem(code, subject, cause, () -> fix);
    if (Objects.requireNonNullElse(loggedUnder, WarningPolicy.DEFAULT).shows(problem)) {
      Log.warn(problem.toString());
    }
  }

  private List<Problem> shown(WarningPolicy policy) {
    return problems.stream().filter(policy::shows).toList();
  }

  private static String listing(List<Problem> shown, String found) {
    StringBuilder text = new StringBuilder("cdi-async found " + found + ":");
    shown.stream()
        .sorted(Problem.ORDER)
        .collect(Collectors.groupingBy(Problem::code, TreeMap::new, Collectors.toList()))
        .forEach(
            (code, all) -> {
              all.stream()
                  .limit(MAX_SHOWN_FOR_A_CODE)
                  .map(Problem::toString)
                  .sorted()
                  .forEach(problem -> text.append("\n  ").append(problem));
              int more = all.size() - MAX_SHOWN_FOR_A_CODE;
              if (more > 0) {
                text.append("\n  " + code + ": " + more + " more with this code, not shown.");
              }
            });
    return text.toString();
  }

  private static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** A class of its own, since the weaver uses reports and has no CDI API. */
  private static final class Cdi {
    private Cdi() {}

    static RuntimeException failure(String text) {
      return new DeploymentException(text);
    }
  }
}
