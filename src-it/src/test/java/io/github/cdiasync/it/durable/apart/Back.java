package io.github.cdiasync.it.durable.apart;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;

/** In the other WAR. */
@ApplicationScoped
public class Back {
  @Async
  @Durable
  public void work(String text) {
    Journal.write(text);
  }

  /** The lambda is here, because its class must be one that this WAR can load. */
  static void callIn(App war) throws Exception {
    war.run(Back.class, bean -> bean.work("back"));
  }
}
