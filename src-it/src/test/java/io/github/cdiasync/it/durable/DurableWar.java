package io.github.cdiasync.it.durable;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;

class DurableWar implements Assembly {
  @Override
  public void complete(Archive war) {
    war.libraries("cdi-async-durable", "cdi-async-jms").setting("jms.retry-delay", "20ms");
  }
}
