package io.github.cdiasync.jms.internal.store;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Strictness;
import io.github.cdiasync.extension.internal.report.WarningPolicy;
import io.github.cdiasync.extension.internal.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class DefaultsTest {
  private final Report report = new Report();

  private JmsSettings read(Map<String, String> settings) {
    return JmsSettings.read(Settings.load(getClass().getClassLoader(), settings, report));
  }

  @Test
  void manualHasTheRealDefaults() throws IOException {
    Map<String, String> documented =
        Pattern.compile("\\| `(cdi-async\\.jms\\.\\S+)` \\| `([^`]+)` \\|")
            .matcher(Files.readString(Path.of("../../docs/durable.md")))
            .results()
            .collect(toMap(row -> row.group(1), row -> row.group(2)));

    // The connection factory has no default that could be written down.
    assertThat(documented).hasSize(JmsSettings.class.getRecordComponents().length - 1);
    assertThat(read(documented)).isEqualTo(read(Map.of()));
    assertThat(report.failure(new WarningPolicy(Strictness.ALL, List.of()))).isEmpty();
  }
}
