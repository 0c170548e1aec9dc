package io.github.cdiasync.extension;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import io.github.cdiasync.extension.support.Sources;
import jakarta.enterprise.inject.spi.BeanContainer;
import java.io.File;
import java.io.IOException;
import java.lang.invoke.CallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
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

  /** A step may use the steps before it, and none after it. */
  @Test
  void deploymentRunsOneWay() {
    List<String> steps =
        List.of("model", "resolve", "scan", "checks", "plan", "invoke", "bootstrap");
    for (int i = 0; i < steps.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAPackage("..extension.internal." + steps.get(i))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(
              steps.stream()
                  .skip(i + 1L)
                  .map(step -> "..extension.internal." + step)
                  .toArray(String[]::new))
          .check(CORE);
    }
  }

  @Test
  void modelIsImmutableAndNeedsNoContainer() {
    noClasses()
        .that()
        .resideInAPackage("..internal.model")
        .should()
        .dependOnClassesThat(
            assignableTo(BeanContainer.class)
                .or(resideInAPackage("..extension.internal.[beans|container|spi|executors]..")))
        .check(CORE);
    fields()
        .that()
        .areDeclaredInClassesThat()
        .resideInAPackage("..internal.model")
        .should()
        .beFinal()
        .check(CORE);
  }

  @Test
  void checksNeedNoEngine() {
    noClasses()
        .that()
        .resideInAPackage("..internal.[scan|checks|resolve]")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.github.cdiasync.internal.[runtime|call|stages]")
        .check(CORE);
  }

  /** Reflection and JNDI names are strings, so this reads the source and leaves out comments. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "org\\.jboss\\.weld|_Weld|weld_|\\.se\\.events|isContextActive; /container/weld/|/junit/",
        "org\\.apache\\.webbeans|Owb|owbInt; /container/openwebbeans/",
        "WeldContainer|OpenWebBeansContainer; /container/",
        "io\\.helidon; /container/Helidon",
        "java:jboss|org\\.jboss\\.(as|invocation)|org\\.wildfly|com\\.arjuna; /container/",
        "java:appserver|__default|fish\\.payara|org\\.glassfish|isTimedOut; /container/"
      })
  void productsAreNamedOnlyInTheirAdapters(String names, String adapters) throws IOException {
    Map<Boolean, List<Path>> byIsAdapter = new HashMap<>();
    for (Path file : Sources.published()) {
      String code = Files.readString(file).replaceAll("(?s)/\\*.*?\\*/|(?<= )// [^\n]*", "");
      if (Pattern.compile(names).matcher(code).find()) {
        String path = file.toString().replace(File.separatorChar, '/');
        boolean isAdapter = Pattern.compile(adapters).matcher(path).find();
        byIsAdapter.computeIfAbsent(isAdapter, first -> new ArrayList<>()).add(file);
      }
    }
    assertThat(byIsAdapter).containsOnlyKeys(true);
  }

  @ParameterizedTest
  @CsvSource({
    "org.slf4j.., ..internal.context",
    "org.apache.logging.., ..internal.context",
    "org.jboss.logging.., ..internal.context",
    "org.springframework.., nowhere",
    "org.eclipse.microprofile.., ..internal.settings",
    "jakarta.transaction.., ..internal.[transactions|container]",
    "jakarta.enterprise.concurrent.., ..internal.[container|managed]..",
    "jakarta.ws.rs.., ..internal.rest",
    "jakarta.ejb.., ..internal.ejb",
    "jakarta.servlet.., ..internal.web",
    "org.jboss.weld.., nowhere",
    "org.apache.webbeans.., nowhere",
    "io.helidon.., nowhere"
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
  void publicApiOfAllModulesIsWhatItIsMeantToBe() throws IOException {
    List<String> types = new ArrayList<>();
    for (Path folder : Sources.folders()) {
      for (Path file : Sources.in(folder)) {
        String name = folder.relativize(file).toString().replace(File.separatorChar, '.');
        if (!name.contains(".internal.") && Files.readString(file).contains("\npublic ")) {
          types.add(name.replace("io.github.cdiasync.", "").replace(".java", ""));
        }
      }
    }
    assertThat(types)
        .containsExactlyInAnyOrder(
            "Async",
            "AsyncAbortedException",
            "AsyncAdmin",
            "AsyncCall",
            "AsyncCallListener",
            "AsyncFailure",
            "AsyncMonitor",
            "AsyncOutcome",
            "AsyncQualified",
            "AsyncStats",
            "AsyncTaskDecorator",
            "CallInfo",
            "CallQuery",
            "CurrentCall",
            "extension.AsyncExtension",
            "jms.Durable",
            "jms.DurableCall",
            "junit.AsyncTestControl",
            "junit.AsyncTest",
            "micrometer.AsyncMicrometerExtension",
            "opentelemetry.AsyncOpenTelemetryExtension",
            "weaver.AsyncWeaver");
  }

  @Test
  void noPackageSpansTwoJars() throws IOException {
    List<Path> packages = new ArrayList<>();
    for (Path folder : Sources.folders()) {
      Sources.in(folder).stream()
          .map(file -> folder.relativize(file.getParent()))
          .distinct()
          .forEach(packages::add);
    }
    assertThat(packages).isNotEmpty().doesNotHaveDuplicates();
  }

  /** Spelt out, so that a renaming in an IDE does not change them too. */
  @Test
  void wovenClassesOfEarlierReleasesStillLink() throws ReflectiveOperationException {
    Method link =
        Class.forName(
                String.join(
                    ".", "io.github.cdiasync.extension", "internal.selfcalls.woven", "WovenCalls"))
            .getMethod("link", Lookup.class, String.class, MethodType.class, MethodHandle.class);

    assertThat(link.getReturnType()).isEqualTo(CallSite.class);
    assertThat(LinkField.NAME).isEqualTo("cdiasync$link");
  }
}
