package com.example.shop;

import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.inject.Inject;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.jboss.weld.junit5.auto.AddBeanClasses;
import org.jboss.weld.junit5.auto.EnableAutoWeld;
import org.junit.jupiter.api.Test;

/** Tests the beans. No test waits for a set time, and an unexpected failure fails any of them. */
@EnableAutoWeld
@AddBeanClasses({ShopExecutors.class, Support.class})
@AsyncTest
class ShopTest {
  private static final Order GOOD = new Order(1, "first@example.com", 1200);
  private static final Order BAD_ADDRESS = new Order(2, "second.example.com", 450);

  @Inject Mailer mailer;
  @Inject SalesReport report;
  @Inject AsyncTestControl calls;

  @Test
  void theReportAddsTheOrdersUp() {
    assertThat(report.total(List.of(GOOD, BAD_ADDRESS)).join()).isEqualTo(1650);
  }

  @Test
  void supportDealsWithABadAddress() {
    mailer.confirm(BAD_ADDRESS);

    AsyncFailure failure = calls.expectFailure(IllegalArgumentException.class);
    assertThat(failure.call().arguments()).containsExactly(BAD_ADDRESS);
    assertThat(failure.isHandled()).isTrue();
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void mailAndReportsHaveTheirOwnExecutors() {
    mailer.confirm(GOOD);
    report.total(List.of(GOOD));

    assertThat(calls.waiting())
        .extracting(AsyncCall::executorName)
        .containsExactly("@Mail", "@Reports");
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void aReportGivesUpAfterThirtySeconds() {
    CompletableFuture<Integer> total = report.total(List.of(GOOD));
    calls.advanceTime(Duration.ofSeconds(29));
    assertThat(total).isNotDone();

    calls.advanceTime(Duration.ofSeconds(1));
    assertThatThrownBy(total::join).hasCauseInstanceOf(TimeoutException.class);
  }
}
