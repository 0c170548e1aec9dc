package com.example.shop;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class MainTest {

  @Test
  void eachStepRunsOnItsOwnThreadAndAllEndBeforeTheProgramDoes() {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    PrintStream console = System.out;
    System.setOut(new PrintStream(output, true, UTF_8));
    try {
      Main.main(new String[0]);
    } finally {
      System.setOut(console);
    }

    assertThat(output.toString(UTF_8).lines().map(line -> line.replaceFirst("(-\\d)? +\\|", ":")))
        .containsExactlyInAnyOrder(
            "main: took order 1",
            "main: took order 2",
            "main: took order 3",
            "main: took order 4",
            "mail: mailed the confirmation of order 1",
            "mail: support will phone about order 2: the address has no @",
            "mail: mailed the confirmation of order 3",
            "mail: mailed the confirmation of order 4",
            "reports: added up 4 orders",
            "main: sold 5450 cents' worth",
            "main: closed")
        .endsWith("main: closed");
  }
}
