package io.github.cdiasync.durable.internal.methods;

import io.github.cdiasync.Async;
import io.github.cdiasync.durable.internal.format.Envelope;
import io.github.cdiasync.durable.internal.format.ParameterCheck;
import io.github.cdiasync.durable.internal.methods.DurableMethods.Found;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.Options;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.SessionScoped;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Reports each reason why a method cannot be durable. */
public final class DurableChecks {
  private static final String MOVE = "Move the method to an @ApplicationScoped bean";
  private static final Set<String> SCOPES_OF_A_USER =
      Set.of(
          SessionScoped.class.getName(),
          ConversationScoped.class.getName(),
          "jakarta.faces.view.ViewScoped",
          "jakarta.transaction.TransactionScoped");

  private final DurableMethods methods;
  private final Map<DurableMethods.Id, ResolvedMethod> asynchronous = new ConcurrentHashMap<>();
  private final Map<String, Found> byName = new ConcurrentHashMap<>();

  public DurableChecks(DurableMethods methods) {
    this.methods = methods;
  }

  /** Checks an annotated method that the core has accepted as asynchronous. */
  public void check(ResolvedMethod method, Report report) {
    Declaration declared = method.declared();
    Subject subject = declared.subject();
    Found found = methods.found(declared);
    if (found == null) {
      String why =
          "it has @Durable, and its class is not a bean, so no node could make an instance to run it";
      report.add(Code.CANNOT_BE_DURABLE, subject, why, MOVE);
      return;
    }
    asynchronous.put(found.id(), method);
    Options options = method.options();
    if (!(found.written() instanceof Async.Durable)
        && (options.retry().isPresent() || options.isDelayed() || needsCoordination(options))) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          ("it has @"
                  + found.written().annotationType().getName()
                  + ", which does not combine with")
              + " @Async.Durable, @Async.Retry, a key, whenBusy, a delay or a schedule",
          "Use @Async.Durable in its place");
    }
    String name = found.name();
    String start = "its durable name, " + Names.quote(name);
    if (name.length() > Envelope.LONGEST_NAME || !name.matches("[^\\p{Z}\\p{C}]+")) {
      String fix = "Give @Durable a name of up to " + Envelope.LONGEST_NAME + " visible characters";
      report.add(Code.BAD_DURABLE_NAME, subject, start + ", is too long or has blanks", fix);
    }
    Found other = byName.putIfAbsent(name, found);
    if (other != null) {
      String fix = "Give each method a name of its own, with @Durable(name = \"...\")";
      report.add(Code.BAD_DURABLE_NAME, subject, start + ", is also that of " + other.label(), fix);
    }
  }

  private static boolean needsCoordination(Options options) {
    return options.isKeyed() || options.schedule().isPresent();
  }

  /** Reports the methods that need more than the named store can do. */
  public void refuseCoordination(String store, Report report) {
    for (ResolvedMethod method : asynchronous.values()) {
      if (method.declared().companions().durable() && needsCoordination(method.options())) {
        report.add(
            Code.CANNOT_BE_DURABLE,
            method.declared().subject(),
            "it has a key, whenBusy or a schedule, which the "
                + store
                + " store cannot apply across nodes",
            "Remove that, or keep durable calls in the database");
      }
    }
  }

  /** Checks all annotated methods, including those that are not asynchronous. */
  public void checkAll(boolean hasJson, boolean hasRequestScope, Report report) {
    for (Found found : methods.found()) {
      Subject subject = Subject.of(found.id().beanClass(), found.id().method());
      checkMethod(found, subject, report);
      checkScope(found.bean().getScope(), hasRequestScope, subject, report);
      List<Type> types = hasJson ? found.parameters() : List.of();
      for (int i = 0; i < types.size(); i++) {
        checkParameter("parameter " + (i + 1), types.get(i), subject, report);
      }
    }
  }

  private void checkMethod(Found found, Subject subject, Report report) {
    Class<?> returned = found.id().method().getReturnType();
    if (returned != void.class) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          "it has @Durable and returns "
              + returned.getSimpleName()
              + ", but it may run on another node, or after its caller is gone",
          "Return void, and store the result where the caller can find it");
    } else if (!asynchronous.containsKey(found.id())) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          subject,
          "it has @Durable, and is not a valid asynchronous method of a bean",
          "Add @Async, or fix the other errors of this method");
    }
    if (found.maxAttempts() < 0) {
      String why = "its maxAttempts, " + found.maxAttempts() + ", is negative";
      report.add(Code.BAD_VALUE, subject, why, "Write 1 or more, or leave it out");
    }
  }

  private static void checkScope(
      Class<?> scope, boolean hasRequestScope, Subject subject, Report report) {
    String start = "it has @Durable, and its bean is @" + scope.getSimpleName();
    if (SCOPES_OF_A_USER.contains(scope.getName())) {
      String why = start + ", which does not reach the node that runs it";
      report.add(Code.CANNOT_BE_DURABLE, subject, why, MOVE);
    } else if (scope == RequestScoped.class && !hasRequestScope) {
      String why =
          start + ", but with cdi-async.request-context off the node that runs it has no request";
      report.add(Code.CANNOT_BE_DURABLE, subject, why, MOVE + ", or remove that setting");
    }
  }

  private static void checkParameter(String parameter, Type type, Subject subject, Report report) {
    Optional<String> unsupported = ParameterCheck.obstacle(type);
    if (unsupported.isPresent()) {
      report.add(
          Code.NO_ROUND_TRIP,
          subject,
          parameter + " cannot travel as JSON: " + unsupported.get(),
          "Pass an id or a public record of plain values, or give the class a @JsonbTypeAdapter");
    }
    Optional<String> unreadable = ParameterCheck.doubt(type);
    if (unreadable.isPresent()) {
      report.add(
          Code.DOUBTFUL_PARAMETER,
          subject,
          ("this runtime's JSON-B cannot read " + parameter)
              + (" (" + unreadable.get() + "), so its calls will be refused"),
          "Yasson before 3.0.5 cannot read a generic record: use a record with no type"
              + " parameters, or a generic class. For any other type, pass an id");
    }
  }
}
