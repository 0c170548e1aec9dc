package io.github.cdiasync.extension.internal.rest;

import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Shows each resource class to the deployment. Payara creates one that has no scope without CDI, so
 * no container event names it. The REST runtime finds this class as a service. It registers no
 * filter, and so costs a request nothing.
 */
public final class ResourceCheck implements DynamicFeature {
  private final Set<Class<?>> seen = ConcurrentHashMap.newKeySet();

  /** For the service loader. */
  public ResourceCheck() {}

  @Override
  public void configure(ResourceInfo resource, FeatureContext context) {
    Class<?> type = resource.getResourceClass();
    if (type != null && seen.add(type)) {
      UnmanagedResources.current().ifPresent(resources -> resources.check(type));
    }
  }
}
