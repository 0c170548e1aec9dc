package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.jmx.JmxView;
import io.github.cdiasync.extension.internal.server.Platform;
import io.github.cdiasync.extension.internal.settings.Key;
import io.github.cdiasync.extension.internal.settings.Settings;
import io.github.cdiasync.extension.internal.support.OptionalApi;
import io.github.cdiasync.internal.runtime.Engine;
import java.util.Optional;

/** Registers an application's MBeans at most once, if they are wanted and possible. */
final class JmxRegistration {
  private final Platform platform;
  private boolean due;
  private Optional<JmxView> view = Optional.empty();

  JmxRegistration(Settings settings, Platform platform) {
    this.platform = platform;
    this.due = settings.get(Key.JMX) && OptionalApi.JMX.isPresent();
    if (due) {
      JmxView.warmUp(platform);
    }
  }

  synchronized void open(Engine engine) {
    if (due) {
      due = false;
      view = JmxView.open(engine, platform.isStandalone());
    }
  }

  synchronized void close() {
    if (view.isPresent()) { // A method reference would need JMX to be there.
      view.get().close();
    }
  }
}
