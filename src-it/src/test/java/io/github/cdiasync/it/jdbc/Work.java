package io.github.cdiasync.it.jdbc;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.CurrentCall;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** What the bodies do, as their text says. */
@ApplicationScoped
public class Work {
  private final List<String> ran = new CopyOnWriteArrayList<>();

  @PersistenceContext EntityManager entities;
  @Inject CurrentCall current;
  @Inject Tables tables;

  void perform(String text) throws IOException {
    ran.add(text);
    if (text.equals("look")) {
      ran.addAll(tables.sql("select text from jdbc_entry"));
      return;
    }
    entities.persist(new Entry(text + " " + current.attempt()));
    entities.flush();
    if (text.startsWith("flaky") && current.attempt() == 2) {
      entities.persist(new Entry("taken")); // Fails in the flush at the commit.
    } else if (text.startsWith("broken") || (text.startsWith("flaky") && current.attempt() == 1)) {
      throw new IOException(text);
    }
  }

  void failed(@Observes AsyncFailure failure) {
    failure.markHandled();
    ran.add("failure " + failure.cause().getMessage());
  }

  List<String> ran() {
    return ran;
  }
}
