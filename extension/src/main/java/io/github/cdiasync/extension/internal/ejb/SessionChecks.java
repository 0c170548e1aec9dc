package io.github.cdiasync.extension.internal.ejb;

import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.ClassFiles;
import jakarta.ejb.Singleton;
import jakarta.ejb.Stateful;
import jakarta.ejb.Stateless;
import jakarta.enterprise.inject.spi.SessionBeanType;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Reports the shapes of a session bean with which {@link TwoPasses} cannot work. */
public final class SessionChecks {
  private final SessionBean bean;
  private final Declaration declared;
  private final Report report;

  private SessionChecks(SessionBean bean, Declaration declared, Report report) {
    this.bean = bean;
    this.declared = declared;
    this.report = report;
  }

  /**
   * Checks one method.
   *
   * @return empty if no local view has the method, so that no call of it is intercepted
   */
  public static Optional<LocalView> check(
      SessionBean bean,
      ResolvedMethod method,
      boolean durable,
      Environment environment,
      Report report) {
    Platform server = environment.platform();
    SessionChecks checks = new SessionChecks(bean, method.declared(), report);
    Optional<LocalView> view = bean.viewOf(method.declared(), server.statelessPoolSize());
    Attributes attributes = new Attributes(method.declared(), checks.readDescriptor(server));
    Optional<Class<?>> remote = attributes.remoteView();
    if (remote.isPresent()) {
      checks.fail(
          "it is in the remote view "
              + remote.get().getSimpleName()
              + ", which cannot return our future",
          "Move @Async to a method of a local view, and call that from the remote one");
    } else if (view.isPresent()) {
      checks.bean(attributes);
      checks.narrowing(attributes, view.get(), server);
      checks.transaction(attributes, method.options().afterCommit(), durable);
      checks.roles(attributes, method.options().schedule().isPresent(), durable, server);
      checks.hazards(attributes);
      if (view.get().mostBodies() > 0 && !durable) {
        checks.waitForRoom(attributes, method, environment.settings());
      }
    } else if (!method.declared().classLevel() || method.declared().companions().onMethod()) {
      checks.fail(
          "it is in no local view of its EJB, so the container intercepts no call of it",
          "Make it public. If the bean has a local interface, declare the method there and implement that interface. @Typed must not hide it");
    }
    return view;
  }

  private Descriptor readDescriptor(Platform server) {
    String why = "its module's ejb-jar.xml does not declare it";
    Descriptor descriptor = new Descriptor(bean.name(), List.of());
    try {
      descriptor = Descriptor.read(bean, server.ejbDescriptors());
      if (descriptor.declaresTheBean()
          || Stream.of(Stateless.class, Singleton.class, Stateful.class)
              .anyMatch(declared.beanClass()::isAnnotationPresent)) {
        return descriptor;
      }
    } catch (IOException unreadable) {
      why = "its module's ejb-jar.xml cannot be read (" + unreadable + ")";
    }
    report.add(
        Code.SESSION_BEAN_HAZARD,
        Subject.of(declared.beanClass().getName()),
        why + ", so only its annotations were checked",
        "Keep the class in the module that declares it. Or see that its descriptor gives it no shape"
            + " that the manual lists as refused, and suppress this warning");
    return descriptor;
  }

  private void bean(Attributes attributes) {
    if (bean.type() == SessionBeanType.STATEFUL) {
      fail(
          "its bean is @Stateful, and the worker's call would reach another instance",
          "Move the method to a @Stateless bean, and pass it the state that it needs");
    }
    if (declared.method().isDefault()) {
      fail(
          "it is a default method, which servers do not intercept on every view of an EJB",
          "Override it in " + declared.beanClass().getSimpleName() + ", and put @Async there");
    }
    List<Method> writers =
        bean.type() == SessionBeanType.SINGLETON ? attributes.writers() : List.of();
    if (writers.contains(declared.method())) {
      fail(
          "it takes its singleton's write lock, so each caller would wait for the body that is running",
          "Add @Lock(READ). To run one call at a time, add maxConcurrency = 1");
    } else if (!writers.isEmpty()) {
      warn(
          writers.get(0).getName()
              + "() takes its singleton's write lock, so it waits for running bodies, and new callers wait for it",
          "Give the whole class @Lock(READ), and guard its state yourself");
    }
    if (attributes.isAsynchronousInTheContainer()) {
      fail(
          "its container makes it asynchronous too, so each call would make the next, for ever",
          "Remove jakarta.ejb.Asynchronous from the method and its class, and its async-method from ejb-jar.xml");
    }
    if (attributes.runsAsARole()) {
      fail(
          "its bean has @RunAs, so the worker would call it with that role, and not as the caller",
          "Move the method to a bean without @RunAs, and call this bean from there");
    }
  }

  private void narrowing(Attributes attributes, LocalView view, Platform server) {
    Class<?> promised = view.method().getReturnType();
    if (server.locksNarrowedMethods()
        && bean.type() == SessionBeanType.SINGLETON
        && !attributes.hasBeanManagedConcurrency()
        && promised != declared.method().getReturnType()) {
      warn(
          "it narrows the return type of its view, so this server gives it the write lock, and each caller waits for the body that is running",
          "Return " + promised.getSimpleName() + ", as the view does");
    }
  }

  private void transaction(Attributes attributes, boolean afterCommit, boolean durable) {
    String needs = durable ? "it is durable" : "it has afterCommit";
    String blind =
        ", so a call cannot see its caller's transaction, and would run after a rollback";
    if (attributes.hasBeanManagedTransactions()) {
      if (afterCommit || durable) {
        fail(
            needs + ", and its bean manages its own transactions" + blind,
            "Move @Async to a method of a bean with container transactions, which calls this one");
      }
      return;
    }
    for (String attribute : attributes.transactionAttributes()) {
      String fix =
          attribute.matches("NEVER|NOT_SUPPORTED")
              ? "Make it SUPPORTS: the body still has no transaction"
              : "Make it REQUIRED: the body still gets a transaction of its own";
      if (attribute.equals("MANDATORY")) {
        fail("it is MANDATORY, and a worker never has its caller's transaction", fix);
      } else if (attribute.equals("NEVER")) {
        warn("it is NEVER, so a caller that has a transaction gets an EJBException", fix);
      } else if ((afterCommit || durable) && !attribute.matches("REQUIRED|SUPPORTS")) {
        fail(needs + " and is " + attribute + blind, fix);
      }
    }
  }

  private void roles(Attributes attributes, boolean scheduled, boolean durable, Platform server) {
    if ((scheduled || durable) && attributes.needsARole(server.deniesUnprotectedMethods())) {
      fail(
          "it needs a role or is denied by default, and a "
              + (scheduled ? "scheduled" : "durable")
              + " run has no principal",
          "Add @PermitAll to the method, and check the role in the method that calls it");
    }
  }

  /** A call that comes from a commit never waits for room, and a schedule makes one at a time. */
  private void waitForRoom(Attributes attributes, ResolvedMethod method, Settings settings) {
    boolean fromACommit =
        method.options().afterCommit() && !attributes.transactionAttributes().contains("SUPPORTS");
    if (settings.get(Key.WAIT_WHEN_FULL, method.destination().name())
        && !fromACommit
        && method.options().schedule().isEmpty()) {
      fail(
          "its executor has when-full=wait, and callers that wait for room would hold the pooled"
              + " instances that the bodies need to make room",
          "Give it an executor with when-full=reject. Or move @Async to a plain bean that calls this one");
    }
  }

  private void hazards(Attributes attributes) {
    attributes.describedInterceptors().forEach(name -> runsTwice(declared, name, report));
    if (attributes.isTimerCallback()) {
      warn(
          "an EJB timer calls it, and such a call is synchronous",
          "Replace the timer with @Async.Schedule, or let it call this method through a reference");
    }
    if (asksWhetherCancelled()) {
      warn(
          "it calls wasCancelCalled(), which throws here",
          "Check Thread.interrupted() instead: cancel(true) interrupts the body");
    }
  }

  /** Warns of an interceptor that the container puts ahead of ours. */
  public static void runsTwice(Declaration declared, String interceptor, Report report) {
    report.add(
        Code.SESSION_BEAN_HAZARD,
        declared.subject(),
        interceptor
            + " is a default or listed interceptor, so it runs twice for each call: for the caller,"
            + " and around the body",
        "Give it @Interceptor, an interceptor binding and @Priority(APPLICATION), and use that binding instead");
  }

  /** Follows the method into those of its own class that it calls. */
  private boolean asksWhetherCancelled() {
    ClassNode type = ClassFiles.parse(declared.method().getDeclaringClass()).orElse(null);
    if (type == null) {
      return false;
    }
    List<MethodNode> reached =
        new ArrayList<>(ClassFiles.code(type, declared.method()).stream().toList());
    for (int next = 0; next < reached.size(); next++) {
      for (AbstractInsnNode instruction : reached.get(next).instructions) {
        if (instruction instanceof MethodInsnNode call) {
          if (call.owner.equals("jakarta/ejb/SessionContext")
              && call.name.equals("wasCancelCalled")) {
            return true;
          }
          type.methods.stream()
              .filter(
                  own ->
                      call.owner.equals(type.name)
                          && call.name.equals(own.name)
                          && call.desc.equals(own.desc))
              .filter(own -> !reached.contains(own))
              .findFirst()
              .ifPresent(reached::add);
        }
      }
    }
    return false;
  }

  private void fail(String cause, String fix) {
    report.add(Code.SESSION_BEAN, declared.subject(), cause, fix);
  }

  private void warn(String cause, String fix) {
    report.add(Code.SESSION_BEAN_HAZARD, declared.subject(), cause, fix);
  }
}
