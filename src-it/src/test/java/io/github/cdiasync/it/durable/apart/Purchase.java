package io.github.cdiasync.it.durable.apart;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.PostPersist;
import java.util.UUID;

/** Its id is not the database's, so JPA writes the row only when the transaction commits. */
@Entity
public class Purchase {
  @Id private String id = UUID.randomUUID().toString();
  private transient Runnable whenWritten = () -> {};

  String id() {
    return id;
  }

  void whenWritten(Runnable action) {
    whenWritten = action;
  }

  @PostPersist
  void written() {
    whenWritten.run();
  }
}
