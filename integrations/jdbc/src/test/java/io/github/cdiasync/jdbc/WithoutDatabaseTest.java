package io.github.cdiasync.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.inject.Inject;
import java.time.Duration;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/**
 * Under {@code AsyncTest} with no data source, durable calls run in memory with all their options.
 */
@EnableAutoWeld
@AsyncTest
class WithoutDatabaseTest {
  @Inject Invoices invoices;
  @Inject AsyncTestControl calls;

  @Test
  void commitsKeysRetriesAndSchedulesApply() throws Exception {
    calls.begin();
    invoices.issue(7, 99);
    calls.rollback();
    invoices.issue(7, 1);
    invoices.issue(7, 2);
    calls.awaitIdle();
    calls.advanceTime(Duration.ofHours(25));
    calls.awaitIdle();

    assertThat(invoices.issued()).startsWith("7:1", "7:2", "closed");
  }
}
