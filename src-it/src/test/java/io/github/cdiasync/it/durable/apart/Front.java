package io.github.cdiasync.it.durable.apart;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;

/** In one WAR of an EAR, with a parameter type that only this WAR can load. */
@ApplicationScoped
public class Front {
  public record Note(String text) {}

  @Async
  @Durable
  public void work(Note note) {
    Journal.write(note.text());
  }

  /** The lambda is here, because its class must be one that this WAR can load. */
  static void callIn(App war) throws Exception {
    war.run(Front.class, bean -> bean.work(new Note("front")));
  }
}
