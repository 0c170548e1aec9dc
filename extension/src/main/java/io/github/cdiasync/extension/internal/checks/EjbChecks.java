package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.ejb.SessionChecks;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.resolve.MethodResolver;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import io.github.cdiasync.extension.internal.spi.Environment;
import java.util.ArrayList;
import java.util.List;

/** Checks an EJB's class as a whole, and resolves its methods. */
record EjbChecks(Environment environment, MethodResolver resolver, DurableModule durable) {
  /** Whether the class runs as a plain bean, because a test has no EJB container. */
  boolean standsIn(AsyncClass found) {
    return found.sessionBeans().isEmpty() && environment.isUnderTest();
  }

  List<ResolvedMethod> check(AsyncClass found, Report report) {
    for (Declaration declared : found.declared()) {
      if (!found.isOurs(declared) && declared.companions().onMethod()) {
        fail(
            declared,
            "its container runs it, and knows nothing of the annotations in Async",
            "Replace jakarta.ejb.Asynchronous with @Async",
            report);
      }
    }
    if (found.sessionBeans().size() != 1) {
      found.bound().forEach(declared -> noSingleSessionBean(found, declared, report));
      return List.of();
    }
    SessionBean bean = found.sessionBeans().get(0);
    if (!environment.enabledBeans().isEnabled(bean.bean())) {
      found.bound().forEach(declared -> warnOfSpecialized(declared, report));
      return List.of();
    }
    List<ResolvedMethod> methods = new ArrayList<>();
    for (Declaration declared : found.bound()) {
      resolver
          .resolve(declared, report)
          .flatMap(
              method ->
                  SessionChecks.check(bean, method, durable.carries(declared), environment, report)
                      .map(method::through))
          .ifPresent(methods::add);
    }
    checkInstances(
        found, methods, bean.instances(environment.platform().statelessPoolSize()), report);
    return methods;
  }

  /** No error, since an application that reaches the bean only through CDI works. */
  private static void warnOfSpecialized(Declaration declared, Report report) {
    report.add(
        Code.RUNS_SYNCHRONOUSLY,
        declared.subject(),
        "@Specializes has disabled its bean, but @EJB and JNDI still find that EJB, and such calls"
            + " are synchronous or fail",
        "Let all callers use @Inject, or name the specialising EJB. Then suppress this warning");
  }

  private void noSingleSessionBean(AsyncClass found, Declaration declared, Report report) {
    if (found.sessionBeans().size() > 1) {
      fail(
          declared,
          "its class is deployed as several EJBs, and a call does not tell which one it was made to",
          "Give each EJB a subclass of its own",
          report);
    } else if (environment.platform().isStandalone()) {
      fail(
          declared,
          "its bean is an EJB, and this runtime has no EJB container",
          "Make the class a plain CDI bean, or deploy it to a server. In a test, use @AsyncTest",
          report);
    } else {
      fail(
          declared,
          "its bean is an EJB that is not an enabled CDI bean, such as a message-driven bean or an"
              + " alternative that is not selected",
          "Move the method to a @Stateless bean, and call that",
          report);
    }
  }

  private static void checkInstances(
      AsyncClass found, List<ResolvedMethod> methods, int instances, Report report) {
    long permits =
        methods.stream()
            .flatMap(method -> method.limit().stream())
            .distinct()
            .mapToLong(ResolvedMethod.Limit::permits)
            .sum();
    if (methods.stream().anyMatch(method -> method.limit().isEmpty())) {
      permits += instances / 2;
    }
    if (instances > 0 && permits >= instances) {
      report.add(
          Code.SESSION_BEAN_HAZARD,
          Subject.of(found.javaClass().getName()),
          ("its maxConcurrency lets " + permits + " bodies run at once, and this server's default")
              + (" pool has " + instances + " instances, so callers may wait for one"),
          "Lower maxConcurrency. Or give the bean a larger pool, and suppress this warning");
    }
  }

  private static void fail(Declaration declared, String cause, String fix, Report report) {
    report.add(Code.SESSION_BEAN, declared.subject(), cause, fix);
  }
}
