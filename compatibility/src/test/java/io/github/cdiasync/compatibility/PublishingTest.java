package io.github.cdiasync.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** Keeps the BOM and the list of published modules in step. */
class PublishingTest {
  private static final String MANAGED = "dependencyManagement/dependencies/dependency/";
  private final Pom bom = new Pom("bom");

  @Test
  void bomManagesExactlyThePublishedJars() {
    assertThat(bom.all(MANAGED + "artifactId"))
        .containsExactlyInAnyOrderElementsOf(
            Pom.publishedJars().stream().map(Pom::artifactId).toList());
    assertThat(bom.all("parent")).as("a parent, which would add its own versions").isEmpty();
  }

  @Test
  void bomHasTheVersionOfTheBuild() {
    assertThat(bom.all("version")).isEqualTo(Pom.ROOT.all("version"));
    assertThat(bom.all(MANAGED + "version")).containsOnly("${project.version}");
  }

  @Test
  void everyPublishedJarIsOnThisModulesClassPath() {
    assertThat(Promises.types().map(Class::getPackageName))
        .as("the packages in sight; add a new module to compatibility/pom.xml")
        .containsAll(
            Pom.publishedJars().stream()
                .flatMap(pom -> pom.all("properties/module.name").stream())
                .toList());
  }

  @Test
  void noOtherModuleIsInstalledOrDeployed() {
    assertThat(Pom.ROOT.all("profiles/profile/modules/module").stream().map(Pom::new))
        .isNotEmpty()
        .allSatisfy(
            pom -> {
              for (String skip : List.of("maven.install.skip", "maven.deploy.skip")) {
                assertThat(pom.all("properties/" + skip)).as(skip).containsExactly("true");
              }
            });
  }
}
