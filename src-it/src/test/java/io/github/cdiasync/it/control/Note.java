package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityListeners;
import jakarta.persistence.Id;

/** A row of {@link Notes}. */
@Entity
@EntityListeners(ContainerCallersIT.Listener.class)
@SkipOn(value = WELD_SE, because = "it has no JPA")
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
