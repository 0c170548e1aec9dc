package com.example.orders;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import java.util.UUID;

/** An order, and what became of its confirmation. */
@Entity
public class PurchaseOrder {
  public enum Mail {
    PENDING,
    SENT,
    FAILED
  }

  @Id private String id = UUID.randomUUID().toString();
  private String email = "";
  private int quantity;

  @Enumerated(EnumType.STRING)
  private Mail mail = Mail.PENDING;

  protected PurchaseOrder() {}

  PurchaseOrder(String email, int quantity) {
    this.email = email;
    this.quantity = quantity;
  }

  public String getId() {
    return id;
  }

  public String getEmail() {
    return email;
  }

  public int getQuantity() {
    return quantity;
  }

  public Mail getMail() {
    return mail;
  }

  void setMail(Mail mail) {
    this.mail = mail;
  }
}
