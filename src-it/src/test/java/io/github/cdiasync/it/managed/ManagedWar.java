package io.github.cdiasync.it.managed;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;

class ManagedWar implements Assembly {
  @Override
  public void complete(Archive war) {
    war.setting("executor.imports.max-threads", "1")
        .resource(
            "META-INF/services/" + ThreadContextProvider.class.getName(), Tenant.class.getName());
  }
}
