package io.github.cdiasync.health.internal;

import io.github.cdiasync.extension.internal.admin.Operations;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import java.util.Set;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/** Is down while a store of durable calls cannot be used, since callers are then refused. */
@Readiness
@ApplicationScoped
public class StoreHealth implements HealthCheck {
  @Inject Operations operations;

  /** It gives no cause, since health is often public, and a cause may name a host or a user. */
  @Override
  public HealthCheckResponse call() {
    Set<String> unusable = operations.overview().storeProblems().keySet();
    HealthCheckResponseBuilder response =
        HealthCheckResponse.named("cdi-async-store").status(unusable.isEmpty());
    unusable.forEach(place -> response.withData(place, "unreachable"));
    return response.build();
  }
}
