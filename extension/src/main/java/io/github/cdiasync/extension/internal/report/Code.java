package io.github.cdiasync.extension.internal.report;

/** The stable code of each kind of mistake. Those from 200 up are warnings, unless strict. */
public enum Code {
  RETURN_TYPE(101),
  NOT_INTERCEPTABLE(102),
  CONTAINER_CALLBACK(103),
  UNKNOWN_EXECUTOR(104),
  AMBIGUOUS_EXECUTOR(105),
  NOT_A_QUALIFIER(106),
  MISSING_PLACEHOLDER(107),
  BAD_VALUE(108),
  BAD_SETTING(109),
  SHADOWED_POOL(110),
  SESSION_BEAN(111),
  TWO_ASYNCHRONOUS_ANNOTATIONS(112),
  MANDATORY_TRANSACTION(113),
  CONTRADICTORY_ANNOTATIONS(114),
  SCHEDULE(115),
  BAD_DEFINITION(116),
  BAD_CONTEXT_PROVIDER(117),
  CANNOT_BE_DURABLE(118),
  NO_ROUND_TRIP(119),
  BAD_DURABLE_NAME(120),
  NO_BROKER(121),

  STAYS_SYNCHRONOUS(201),
  SHORT_LIVED_BEAN(202),
  SHORT_LIVED_PARAMETER(203),
  AFTER_COMMIT_DROPPED(204),
  NO_TRANSACTIONS(205),
  FORMER_EJB(206),
  UNKNOWN_SETTING(207),
  UNUSED_POOL(208),
  NO_VIRTUAL_THREADS(209),
  CALL_ON_THIS(210),
  NOT_INTERCEPTED(211),
  ASYNCHRONOUS_FAILURE_OBSERVER(212),
  LISTED_INTERCEPTOR(213),
  IGNORED_BINDING(214),
  FORMER_SPRING_BEAN(215),
  IGNORED_EJB_ANNOTATION(216),
  RUNS_SYNCHRONOUSLY(217),
  ENDLESS_OBSERVER(218),
  UNREAD_SETTING(219),
  AMBIGUOUS_VALUE(220),
  DIFFERS_FROM_SPRING(221),
  DOUBTFUL_PARAMETER(222),
  LIMITED_BROKER(223),
  DISABLED_BEAN(224);

  private final int number;

  Code(int number) {
    this.number = number;
  }

  public boolean isWarning() {
    return number >= 200;
  }

  /** Whether 1.0.0 had this code. Such a code must not be given to a newly detected mistake. */
  boolean isOriginal() {
    return number <= FORMER_SPRING_BEAN.number;
  }

  @Override
  public String toString() {
    return "CDIASYNC-" + number;
  }
}
