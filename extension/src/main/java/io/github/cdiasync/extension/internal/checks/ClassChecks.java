package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.AsyncType;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.scan.Bindings;
import jakarta.enterprise.inject.spi.Bean;

/** The checks that need only one class. */
record ClassChecks(Bindings bindings) {
  void check(AsyncClass found, Report report) {
    for (AsyncType type : found.types()) {
      type.invalid()
          .filter(found::isOurs)
          .forEach(declared -> MethodChecks.check(declared, report));
      if (!found.ejb()) {
        EjbLeftovers.check(type, found.hierarchy(), bindings, report);
      }
      for (Bean<?> bean : found.beans()) {
        for (Declaration declared : type.bound()) {
          if (found.isOurs(declared)) {
            Hazards.check(type.type(), bean.getScope(), declared, found.ejb(), report);
            new InterceptorHazards(declared, bindings, report)
                .check(!found.sessionBeans().isEmpty());
          }
        }
      }
    }
  }
}
