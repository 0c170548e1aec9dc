package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.durable.DurableModuleProvider;
import java.util.Optional;

/** The service through which the core finds this module. */
public final class StoreFinder implements DurableModuleProvider {
  @Override
  public Optional<DurableModule> create(ClassLoader application) {
    return DurableModule.findService(Store.class, application).map(DurableDeployment::new);
  }
}
