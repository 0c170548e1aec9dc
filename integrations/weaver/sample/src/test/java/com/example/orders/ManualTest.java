package com.example.orders;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ManualTest {

  @Test
  void theManualShowsThisBuildsPluginWhichSkipsNoUnchangedClass() throws IOException {
    List<String> manual = lines("../../../docs/calls-on-this.md");
    List<String> plugin = manual.subList(manual.indexOf("<plugin>"), manual.indexOf("</plugin>"));

    assertThat(plugin).contains("<staleMilliseconds>-1</staleMilliseconds>");
    assertThat(lines("pom.xml")).containsSequence(plugin);
  }

  private static List<String> lines(String file) throws IOException {
    return Files.readAllLines(Path.of(file)).stream().map(String::strip).toList();
  }
}
