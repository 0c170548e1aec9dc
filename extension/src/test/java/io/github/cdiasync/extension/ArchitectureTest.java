package io.github.cdiasync.extension;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keeps the imports one-way and the public API small. */
class ArchitectureTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .withImportOption(location -> !location.contains("/asm/"))
          .importPackages("io.github.cdiasync");

  @Test
  void engineKnowsNoContainer() {
    noClasses()
        .that()
        .resideInAPackage("io.github.cdiasync.internal..")
        .and()
        .resideOutsideOfPackage("..interceptor")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("jakarta..", "io.github.cdiasync.extension..")
        .check(CORE);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("io.github.cdiasync.internal.(*)..").should().beFreeOfCycles().check(CORE);
    slices()
        .matching("io.github.cdiasync.extension.internal.(*)..")
        .should()
        .beFreeOfCycles()
        .check(CORE);
  }

  @ParameterizedTest
  @CsvSource({
    "org.slf4j.., ..internal.context",
    "org.eclipse.microprofile.., ..internal.settings",
    "jakarta.transaction.., ..internal.transactions",
    "jakarta.enterprise.concurrent.., ..internal.[server|concurrency]..",
    "jakarta.ejb.., nowhere",
    "org.jboss.weld.., nowhere"
  })
  void optionalApiIsTouchedInOnePlace(String api, String place) {
    noClasses()
        .that()
        .resideOutsideOfPackage(place)
        .should()
        .dependOnClassesThat()
        .resideInAPackage(api)
        .check(CORE);
  }

  @Test
  void noStaticFieldCanBeReassigned() {
    fields().that().areStatic().should().beFinal().check(CORE);
  }

  @Test
  void publicApiIsWhatItIsMeantToBe() {
    assertThat(
            CORE.stream()
                .filter(
                    type ->
                        type.isTopLevelClass() && type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(type -> !type.getPackageName().contains(".internal"))
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Async",
            "AsyncAbortedException",
            "AsyncCall",
            "AsyncCallListener",
            "AsyncExtension",
            "AsyncFailure",
            "AsyncMonitor",
            "AsyncOutcome",
            "AsyncQualified",
            "AsyncStats",
            "AsyncTaskDecorator");
  }
}
