package io.github.cdiasync.extension.internal.monitoring;

import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.extension.internal.container.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.context.Snapshot;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.Optional;
import java.util.function.Supplier;

/** Registers an application's MBeans at most once, if they are wanted and possible. */
public final class JmxRegistration {
  private final Platform platform;
  private boolean due;
  private Optional<JmxView> view = Optional.empty();

  public JmxRegistration(Settings settings, Platform platform) {
    this.platform = platform;
    this.due = settings.get(Key.JMX) && OptionalApi.JMX.isPresent();
    if (due) {
      JmxView.warmUp(platform);
    }
  }

  public synchronized void open(
      Engine engine, Supplier<? extends AsyncAdmin> admin, Snapshot context) {
    if (due) {
      due = false;
      view = JmxView.open(engine, new AdminBean(admin, context), platform.isStandalone());
    }
  }

  public synchronized void close() {
    if (view.isPresent()) { // A method reference would need JMX to be there.
      view.get().close();
    }
  }
}
