package com.example.orders;

import static io.github.cdiasync.junit.AsyncTest.Mode.MANUAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import com.example.orders.PurchaseOrder.Mail;
import io.github.cdiasync.junit.AsyncTest;
import io.github.cdiasync.junit.AsyncTestControl;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.Test;

/** Tests the bean with no server: stand-ins take the place of its executor and its transactions. */
@EnableWeld
@AsyncTest(executors = "mail")
class ConfirmationsTest {
  private final EntityManager database = mock(EntityManager.class);

  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.from(Confirmations.class, MailGateway.class)
          .setPersistenceContextFactory(injectionPoint -> database)
          .build();

  @Inject Confirmations confirmations;
  @Inject AsyncTestControl calls;

  private PurchaseOrder savedOrder(String email) {
    var order = new PurchaseOrder(email, 1);
    when(database.find(PurchaseOrder.class, order.getId())).thenReturn(order);
    return order;
  }

  @Test
  @AsyncTest(mode = MANUAL)
  void mailGoesOutAfterTheCommit() {
    PurchaseOrder order = savedOrder("ada@example.com");
    calls.begin();
    confirmations.send(order.getId());
    calls.commit();
    assertThat(order.getMail()).isEqualTo(Mail.PENDING);

    calls.runNext();
    assertThat(order.getMail()).isEqualTo(Mail.SENT);
  }

  @Test
  void aRollbackTakesTheMailWithIt() {
    PurchaseOrder order = savedOrder("ada@example.com");
    calls.begin();
    confirmations.send(order.getId());
    calls.rollback();

    calls.awaitIdle();
    assertThat(order.getMail()).isEqualTo(Mail.PENDING);
  }

  @Test
  void mailThatFailsIsRecorded() {
    PurchaseOrder order = savedOrder("ada@nowhere.invalid");
    confirmations.send(order.getId());

    calls.expectFailure(IllegalArgumentException.class);
    assertThat(order.getMail()).isEqualTo(Mail.FAILED);
  }
}
