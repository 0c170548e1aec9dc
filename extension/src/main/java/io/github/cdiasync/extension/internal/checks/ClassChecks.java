package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.AsyncType;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.scan.Bindings;
import jakarta.enterprise.inject.spi.Bean;

/** The checks that need only one class. */
record ClassChecks(Bindings bindings) {
  void check(AsyncClass found, Report report) {
    if (found.ejb()) {
      found.declared().forEach(declared -> checkEjb(declared, report));
      return;
    }
    for (AsyncType type : found.types()) {
      type.invalid().forEach(declared -> MethodChecks.check(declared, report));
      EjbLeftovers.check(type, found.hierarchy(), bindings, report);
      for (Bean<?> bean : found.beans()) {
        for (Declaration declared : type.bound()) {
          Hazards.check(type.type(), bean.getScope(), declared, report);
          new InterceptorHazards(declared, bindings, report).check();
        }
      }
    }
  }

  private static void checkEjb(Declaration declared, Report report) {
    if (declared.annotation().kind() == AsyncAnnotation.Kind.ASYNC
        && declared.hasAsyncReturnType()) {
      report.add(
          Code.SESSION_BEAN,
          declared.subject(),
          "its bean is an EJB, whose calls only its container can move to another thread",
          "Use jakarta.ejb.Asynchronous alone, or make the class a plain CDI bean");
    }
  }
}
