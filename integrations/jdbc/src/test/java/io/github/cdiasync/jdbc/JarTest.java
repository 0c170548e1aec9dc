package io.github.cdiasync.jdbc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class JarTest {
  /** WildFly would find its annotations, and use it for the application's REST resources. */
  @Test
  void hasNothingOfJackson() throws IOException {
    try (ZipFile jar = new ZipFile(System.getProperty("jar"))) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String content = new String(jar.getInputStream(entry).readAllBytes(), ISO_8859_1);
        assertThat(content.contains("com/fasterxml")).as(entry.getName()).isFalse();
      }
    }
  }
}
