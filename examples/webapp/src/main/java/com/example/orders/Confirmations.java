package com.example.orders;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;

/** Mails confirmations on the server's "mail" executor, and records how each went. */
@ApplicationScoped
public class Confirmations {
  @PersistenceContext EntityManager database;
  @Inject MailGateway gateway;

  /** Starts once the caller's transaction has committed, so the order is there to be read. */
  @Async(value = "mail", afterCommit = true)
  @Transactional
  public void send(String orderId) {
    PurchaseOrder order = database.find(PurchaseOrder.class, orderId);
    gateway.send(order.getEmail(), "Thank you for order " + orderId);
    order.setMail(PurchaseOrder.Mail.SENT);
  }

  /** Sees every failure, also a call that the server dropped. cdi-async logs it as well. */
  @Transactional(Transactional.TxType.REQUIRES_NEW)
  public void recordFailure(@Observes AsyncFailure failure) {
    if (failure.call().beanClass() == Confirmations.class) {
      Object orderId = failure.call().arguments().get(0);
      database.find(PurchaseOrder.class, orderId).setMail(PurchaseOrder.Mail.FAILED);
    }
  }
}
