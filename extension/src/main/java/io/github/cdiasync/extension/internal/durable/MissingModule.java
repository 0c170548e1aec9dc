package io.github.cdiasync.extension.internal.durable;

import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.resolve.ResolvedMethod;
import java.util.Arrays;
import java.util.stream.Stream;

/** Refuses durable methods when no store is found, since their calls would stay in memory. */
final class MissingModule implements DurableModule {
  private static final String DURABLE = "io.github.cdiasync.jms.Durable";

  @Override
  public boolean carries(Declaration declared) {
    return declared.companions().durable()
        || Stream.concat(
                declared.methodAnnotations().stream(),
                declared.overridden().stream()
                    .flatMap(overridden -> Arrays.stream(overridden.getAnnotations())))
            .anyMatch(annotation -> annotation.annotationType().getName().equals(DURABLE));
  }

  @Override
  public void check(ResolvedMethod method, Report report) {
    if (method.declared().companions().durable()) {
      report.add(
          Code.CANNOT_BE_DURABLE,
          method.declared().subject(),
          "it has @Async.Durable, and the application has no store for its calls",
          "Add cdi-async-jdbc or cdi-async-jms, with cdi-async-durable. When shading them, merge META-INF/services");
      return;
    }
    report.add(
        Code.CANNOT_BE_DURABLE,
        method.declared().subject(),
        "it has @Durable, and cdi-async-extension cannot see the services of cdi-async-durable and cdi-async-jms",
        "Put all three jars in one folder. When shading them, merge META-INF/services");
  }
}
