package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.internal.stages.Commits.State;
import io.github.cdiasync.internal.text.Log;
import jakarta.transaction.Transaction;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Asks Narayana, also in WildFly, whether a commit really succeeded. If a resource fails during the
 * commit, Narayana throws a heuristic exception at the caller but reports {@code STATUS_COMMITTED}
 * to everybody else. No standard method tells the two apart.
 */
public final class NarayanaHeuristics {
  // From com.arjuna.ats.arjuna.coordinator.TwoPhaseOutcome.
  private static final int HEURISTIC_ROLLBACK = 3;
  private static final int HEURISTIC_MIXED = 5;
  private static final int HEURISTIC_HAZARD = 6;

  private static final String NARAYANA = "com.arjuna.ats.internal.jta.transaction.arjunacore.";
  private static final String BASIC_ACTION = "com.arjuna.ats.arjuna.coordinator.BasicAction";
  private static final String WILDFLY = "org.wildfly.transaction.client.LocalTransaction";

  private volatile boolean warned;

  /** The outcome of a transaction whose status is {@code STATUS_COMMITTED}. */
  public State outcomeOf(@Nullable Transaction committed) {
    try {
      Object transaction = committed;
      if (committed != null && committed.getClass().getName().equals(WILDFLY)) {
        transaction =
            committed
                .getClass()
                .getMethod("getProviderInterface", Class.class)
                .invoke(committed, Transaction.class);
      }
      if (transaction == null || !transaction.getClass().getName().startsWith(NARAYANA)) {
        return State.COMMITTED;
      }
      Object action = ask(transaction, NARAYANA + "TransactionImple", "getAtomicAction");
      return switch ((int) ask(action, BASIC_ACTION, "getHeuristicDecision")) {
        case HEURISTIC_ROLLBACK -> State.ROLLED_BACK;
        case HEURISTIC_MIXED, HEURISTIC_HAZARD -> State.UNKNOWN;
        default -> State.COMMITTED;
      };
    } catch (ReflectiveOperationException | RuntimeException anotherVersion) {
      if (!warned) {
        warned = true;
        Log.warn(
            "This version of Narayana cannot be asked whether a commit had a heuristic outcome, so"
                + " afterCommit calls also run after such a commit",
            anotherVersion);
      }
      return State.COMMITTED;
    }
  }

  /** Calls a method that is not public. */
  private static Object ask(Object target, String owner, String name)
      throws ReflectiveOperationException {
    Method method =
        Class.forName(owner, false, target.getClass().getClassLoader()).getDeclaredMethod(name);
    method.setAccessible(true);
    return method.invoke(target);
  }
}
