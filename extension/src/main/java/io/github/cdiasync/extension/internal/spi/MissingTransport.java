package io.github.cdiasync.extension.internal.spi;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.interceptor.Routes.Route;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Where no service is found, refuses the methods that count on one and would run in memory. */
final class MissingTransport implements Transport {
  private static final String DURABLE = "io.github.cdiasync.jms.Durable";

  @Override
  public boolean carries(Declaration declared) {
    return Stream.concat(
            declared.annotations().stream(),
            declared.overridden().stream()
                .flatMap(overridden -> Arrays.stream(overridden.getAnnotations())))
        .anyMatch(annotation -> annotation.annotationType().getName().equals(DURABLE));
  }

  @Override
  public Route route(Declaration declared, MethodPlan plan, Optional<Places> limit, Report report) {
    report.add(
        Code.CANNOT_BE_DURABLE,
        declared.subject(),
        "it has @Durable, and cdi-async-extension cannot see the service of cdi-async-jms",
        "Put both jars in one folder. When shading them, merge META-INF/services");
    return Route.following(plan);
  }
}
