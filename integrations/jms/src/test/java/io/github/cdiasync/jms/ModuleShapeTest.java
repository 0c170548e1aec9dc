package io.github.cdiasync.jms;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.cdiasync.durable.internal.delivery.Invoker;
import io.github.cdiasync.durable.internal.format.Arguments;
import io.github.cdiasync.durable.internal.format.Envelopes;
import io.github.cdiasync.internal.call.Invocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the public API small, and each other API in its place. */
class ModuleShapeTest {
  private static final JavaClasses MODULE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.github.cdiasync.jms");

  @Test
  void publicApiIsWhatItIsMeantToBe() {
    assertThat(MODULE.stream().filter(type -> !type.getPackageName().contains(".internal")))
        .map(JavaClass::getSimpleName)
        .containsExactlyInAnyOrder("Durable", "DurableCall", "package-info");
  }

  @ParameterizedTest
  @CsvSource({
    "jakarta.jms.., ..internal.broker",
    "jakarta.transaction.., ..internal.broker",
    "jakarta.json.., nowhere",
    "org.slf4j.., nowhere",
    "io.opentelemetry.., nowhere",
    "org.apache.., nowhere",
    "org.eclipse.., nowhere"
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
  void onlyTheDurableModuleRunsCallsAndReadsThem() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Invoker.class, Invocation.class, Envelopes.class, Arguments.class)
        .check(MODULE);
  }
}
