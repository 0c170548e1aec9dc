package io.github.cdiasync.it.jdbc;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;

/** A row that callers and bodies write through JPA. */
@Entity
@Table(name = "jdbc_entry")
public class Entry {
  @Id private String text;

  protected Entry() {}

  Entry(String text) {
    this.text = text;
  }
}
