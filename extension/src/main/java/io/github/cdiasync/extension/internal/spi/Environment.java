package io.github.cdiasync.extension.internal.spi;

import io.github.cdiasync.extension.internal.beans.BeanCatalog;
import io.github.cdiasync.extension.internal.beans.EnabledBeans;
import io.github.cdiasync.extension.internal.container.Container;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.managed.Concurrency;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.internal.context.TransactionIsolation;
import jakarta.enterprise.inject.spi.BeanManager;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * What an application is deployed to. All of it is known before bean discovery.
 *
 * @param loader the application's class loader
 * @param beans filled during bean discovery, as is {@code enabledBeans}
 */
public record Environment(
    BeanManager beanManager,
    ClassLoader loader,
    Setup setup,
    Settings settings,
    Container container,
    Platform platform,
    Concurrency concurrency,
    EnabledBeans enabledBeans,
    BeanCatalog beans) {

  /** Reads the settings, and recognises the server. */
  public static Environment detect(
      Container container,
      Setup setup,
      Supplier<TransactionIsolation> transactions,
      Report report) {
    BeanManager beanManager = container.beanManager();
    ClassLoader loader =
        Objects.requireNonNullElse(
            Thread.currentThread().getContextClassLoader(), Environment.class.getClassLoader());

    Platform platform = Platform.detect(loader, report);
    EnabledBeans enabled = new EnabledBeans(beanManager);
    return new Environment(
        beanManager,
        loader,
        setup,
        Settings.load(loader, setup.settings(), report),
        container,
        platform,
        Concurrency.detect(platform, loader, transactions, report),
        enabled,
        new BeanCatalog(beanManager, enabled, report));
  }

  /** Whether a test stands in for the server. */
  public boolean isUnderTest() {
    return setup.standIns() != StandIns.NONE;
  }
}
