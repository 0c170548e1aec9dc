package io.github.cdiasync.health.internal;

import io.github.cdiasync.extension.internal.admin.Operations;
import io.github.cdiasync.internal.runtime.StallWatch.Kind;
import io.github.cdiasync.internal.runtime.Stalls.Stall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Liveness;

/**
 * Lists the stalls. It is down only if a restart is the cure: calls stall on an executor where a
 * body goes on although it was told to stop. A job that is merely long never makes it so.
 */
@Liveness
@ApplicationScoped
public class StallHealth implements HealthCheck {
  @Inject Operations operations;

  @Override
  public HealthCheckResponse call() {
    List<Stall> stalls = operations.engine().stalls().list();
    boolean wedged =
        !Collections.disjoint(executors(stalls, Kind.WAITING), executors(stalls, Kind.OVERRUNNING));
    HealthCheckResponseBuilder response =
        HealthCheckResponse.named("cdi-async-stalls").status(!wedged);
    stalls.stream()
        .collect(
            Collectors.groupingBy(
                Stall::method,
                Collectors.mapping(stall -> stall.kind().words, Collectors.joining("; "))))
        .forEach(response::withData);
    return response.build();
  }

  private static List<String> executors(List<Stall> stalls, Kind kind) {
    return stalls.stream().filter(stall -> stall.kind() == kind).map(Stall::executor).toList();
  }
}
