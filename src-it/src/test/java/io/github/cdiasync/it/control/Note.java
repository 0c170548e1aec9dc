package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Feature.SERVER;

import io.github.cdiasync.it.harness.Needs;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;

/** A row of {@link Notes}. */
@Entity
@EntityListeners(ContainerCallersIT.Listener.class)
@Needs(SERVER)
public class Note {
  @Id private String text;

  protected Note() {}

  Note(String text) {
    this.text = text;
  }

  String text() {
    return text;
  }
}
