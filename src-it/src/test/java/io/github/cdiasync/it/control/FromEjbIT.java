package io.github.cdiasync.it.control;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** A stateless session bean with an asynchronous method, once it is a plain bean. */
@InContainer
@Needs(SERVER)
class FromEjbIT extends Fixture {
  @ApplicationScoped // was @Stateless
  @Transactional // an EJB has this by default
  public static class Notebook {
    @PersistenceContext EntityManager entities;

    @Asynchronous // still jakarta.ejb's
    @AsyncQualified("single") // optional: an EJB cannot choose
    public Future<String> save(String text) {
      entities.persist(new Note(text));
      if (text.isBlank()) {
        throw new IllegalArgumentException("no text");
      }
      return new AsyncResult<>(text);
    }
  }

  @Inject Notebook notebook;

  @Test
  void commitsInATransactionOfItsOwn() throws Exception {
    transaction.begin();
    assertThat(result(notebook.save("kept"))).isEqualTo("kept");
    transaction.rollback();

    assertThat(notes.all()).containsExactly("kept");
  }

  @Test
  void rollsBackAndFailsWithoutAnEjbException() throws Exception {
    assertThatThrownBy(() -> result(notebook.save(" ")))
        .hasCauseExactlyInstanceOf(IllegalArgumentException.class);
    assertThat(notes.all()).isEmpty();
  }
}
