package io.github.cdiasync.durable.internal.store;

import io.github.cdiasync.extension.internal.durable.DurableModule;
import io.github.cdiasync.extension.internal.durable.DurableModuleProvider;
import java.util.List;
import java.util.Optional;

/** The service through which the core finds this module. */
public final class StoreFinder implements DurableModuleProvider {
  @Override
  public Optional<DurableModule> create(ClassLoader application) {
    List<Store> stores = DurableModule.findServices(Store.class, application);
    return stores.isEmpty() ? Optional.empty() : Optional.of(new DurableDeployment(stores));
  }
}
