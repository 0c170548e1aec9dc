package io.github.cdiasync.it.selfcalls.build;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.ClassPath;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

/** ASM must reach a user's class path neither in our jar nor through our POM. */
class RelocationIT {
  private final Path jar = ClassPath.jars("cdi-async-extension").get(0);

  @Test
  void theJarHoldsAsmUnderOurNameWithItsLicence() throws Exception {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      assertThat(zip.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName))
          .contains(
              "io/github/cdiasync/extension/internal/asm/ClassReader.class", "META-INF/LICENSE-ASM")
          .allMatch(name -> name.matches("(io/github/cdiasync|META-INF)/.*"));
    }
  }

  /** Maven gives the modules of one build the POM as it is written. */
  @Test
  void aWarBuiltBesideTheExtensionHoldsOnlyOurJars() throws Exception {
    try (ZipFile war = new ZipFile(System.getProperty("example.war"))) {
      assertThat(war.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".jar")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("WEB-INF/lib/cdi-async-"));
    }
  }

  @Test
  void thePublishedPomBringsOnlyTheInterceptor() throws Exception {
    Path file = Path.of("../extension/dependency-reduced-pom.xml");
    Document pom = DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    String brought = "/project/dependencies/dependency[not(scope='provided' or scope='test')]";

    assertThat(
            XPathFactory.newInstance()
                .newXPath()
                .evaluate("concat(count(%1$s), ' ', %1$s/artifactId)".formatted(brought), pom))
        .isEqualTo("1 cdi-async-interceptor");
  }
}
