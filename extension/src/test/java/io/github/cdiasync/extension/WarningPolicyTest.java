package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Strictness;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.support.App;
import jakarta.enterprise.context.RequestScoped;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code cdi-async.strict} and {@code cdi-async.suppress}. */
class WarningPolicyTest {
  private static final String TEST = "io.github.cdiasync.extension.WarningPolicyTest";

  @RegisterExtension final App app = new App();

  /** Each method draws warning 202. */
  @RequestScoped
  static class Cart {
    @Async
    void add() {}

    @Async
    void addAll() {}
  }

  @ParameterizedTest
  @CsvSource({
    "NONE, FORMER_SPRING_BEAN, false",
    "ORIGINAL, FORMER_SPRING_BEAN, true",
    "ORIGINAL, IGNORED_EJB_ANNOTATION, false",
    "ALL, IGNORED_EJB_ANNOTATION, true",
    "NONE, NO_BROKER, true"
  })
  void strictTrueKeepsTheCodesOfTheFirstRelease(Strictness strictness, Code code, boolean fails) {
    Report report = new Report();
    report.add(code, Subject.of("a bean"), "cause", "fix");

    assertThat(report.failure(new WarningPolicy(strictness, List.of())).isPresent())
        .isEqualTo(fails);
  }

  @Test
  void strictAllFailsTheDeployment() {
    assertThat(app.set("strict", "ALL").failToStart(Cart.class)).contains("2 errors");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CDIASYNC-202",
        "202",
        "210, cdiasync-202 : " + TEST + "$Cart,",
        "202:" + TEST + ".Cart",
        "202:" + TEST + "$Cart.add, 202:" + TEST + "$Cart.addAll"
      })
  void suppressedWarningIsNeitherLoggedNorAnError(String suppress) {
    app.set("strict", "all").set("suppress", suppress).start(Cart.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void suppressingOneMethodLeavesTheOthers() {
    app.set("suppress", "202:" + TEST + "$Cart.add").start(Cart.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("1 warning", "Cart.addAll()");
  }

  @ParameterizedTest
  @ValueSource(strings = {"203", "202:" + TEST, "202:io.github", "202:" + TEST + "$Car"})
  void otherCodesAndPlacesSuppressNothing(String suppress) {
    app.set("suppress", suppress).start(Cart.class);

    assertThat(app.logs.warnings()).singleElement().asString().contains("2 warnings");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          104                | CDIASYNC-104, which is not a warning
          299                | CDIASYNC-299, which is not a warning
          202 210            | the entry '202 210', which cannot be read
          202:a.Cart.add()   | Write CODE, CODE:CLASS or CODE:CLASS.METHOD
          """)
  void badEntryFailsTheDeployment(String suppress, String message) {
    assertThat(app.set("suppress", suppress).failToStart()).contains("CDIASYNC-109", message);
  }
}
