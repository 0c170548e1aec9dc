package io.github.cdiasync.it.durable.arguments;

import static io.github.cdiasync.it.harness.Feature.BROKER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.Assembly;
import io.github.cdiasync.it.harness.Await;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Journal;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.jms.Durable;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;

/** Arguments through the server's own JSON-B. */
@InContainer
@Needs(BROKER)
public class ArgumentsIT {
  public static class Packaging implements Assembly {
    @Override
    public void complete(Archive war) {
      war.libraries("cdi-async-durable", "cdi-async-jms").setting("strict", "true");
    }
  }

  public record Box<T>(T content) {}

  public static class Crate<T> {
    public T content;
  }

  public static class Guarded {
    public long id;

    protected void setId(long id) {
      this.id = id;
    }
  }

  @ApplicationScoped
  static class Calls {
    @Async
    @Durable
    void box(Box<String> value) {
      Journal.write("arrived " + value.content());
    }

    @Async
    @Durable
    void crate(Crate<String> value) {
      Journal.write("arrived " + value.content);
    }

    @Async
    @Durable
    void guarded(Guarded value) {
      Journal.write("arrived " + value.id);
    }
  }

  @Inject Calls calls;

  @Test
  void onlyTheGenericRecordDrawsAWarning(App app) throws Exception {
    assertThat(app.log())
        .contains("cdi-async found 1 warning", "CDIASYNC-222", "Calls.box", "generic record");
  }

  @Test
  void genericClassArrivesWhereTheGenericRecordIsRefused() throws Exception {
    Crate<String> crate = new Crate<>();
    crate.content = "nails";

    assertThatIllegalArgumentException()
        .isThrownBy(() -> calls.box(new Box<>("screws")))
        .withMessageContaining("generic record");
    calls.crate(crate);

    Await.until("the call", () -> !Journal.after("arrived ").isEmpty());
    assertThat(Journal.after("arrived ")).containsExactly("nails");
  }

  @Test
  void fieldThatTheMapperSkipsIsRefused() {
    Guarded guarded = new Guarded();
    guarded.id = 42;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> calls.guarded(guarded))
        .withMessageContaining("Guarded.id");
  }
}
