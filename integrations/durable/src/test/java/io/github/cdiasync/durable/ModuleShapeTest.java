package io.github.cdiasync.durable;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the module free of any one store, and each other API in its place. */
class ModuleShapeTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.github.cdiasync.durable");

  @ParameterizedTest
  @CsvSource({
    "jakarta.jms.., nowhere",
    "java.sql.., nowhere",
    "javax.sql.., nowhere",
    "jakarta.transaction.., nowhere",
    "jakarta.json.., ..internal.format",
    "org.slf4j.., ..internal.delivery",
    "io.opentelemetry.., ..internal.delivery"
  })
  void apiIsTouchedInOnePlace(String api, String place) {
    noClasses()
        .that()
        .resideOutsideOfPackage(place)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(api)
        .check(MODULE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("..durable.internal.(*)..").should().beFreeOfCycles().check(MODULE);
  }

  /** Settings and messages are strings, so this reads the source. */
  @Test
  void noTextNamesAStore() throws IOException {
    Pattern stores = Pattern.compile("(?i)\\b(jms|jdbc|broker)");
    try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(Files.readAllLines(file)).as(file.toString()).noneMatch(stores.asPredicate());
      }
    }
  }
}
