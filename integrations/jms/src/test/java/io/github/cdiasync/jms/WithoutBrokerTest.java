package io.github.cdiasync.jms;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.Test;

/** A user's test, which has no broker. */
@EnableWeld
@AsyncTest
class WithoutBrokerTest {
  @WeldSetup
  WeldInitiator weld = WeldInitiator.of(Invoices.class, Invoices.Gateway.class, Witness.class);

  @Inject Invoices invoices;
  @Inject Invoices.Gateway gateway;
  @Inject AsyncTestControl calls;

  @Test
  void eachCallRunsWithAnIdOfItsOwn() {
    invoices.charge(7);
    invoices.charge(7);
    calls.awaitIdle();

    assertThat(gateway.charged().values()).containsExactly(7L, 7L);
  }

  @Test
  void firstFailureIsTheLast() {
    invoices.charge(-1);

    assertThat(calls.expectFailure(IllegalArgumentException.class).call().arguments())
        .containsExactly(-1L);
  }

  @Singleton
  static class Witness {
    volatile int attempt;

    void on(@Observes AsyncFailure failure, DurableCall call) {
      attempt = call.attempt();
    }
  }

  @Test
  void observerOfTheFailureIsInTheCall() {
    invoices.charge(-1);
    calls.expectFailure(IllegalArgumentException.class);
    calls.awaitIdle();

    assertThat(weld.select(Witness.class).get().attempt).isOne();
  }

  @Test
  void callGoesWithItsCallersTransaction() {
    calls.begin();
    invoices.charge(1);
    calls.rollback();
    calls.begin();
    invoices.charge(2);
    calls.commit();
    calls.awaitIdle();

    assertThat(gateway.charged().values()).containsExactly(2L);
  }
}
