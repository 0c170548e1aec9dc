package com.example.invoices;

import java.math.BigDecimal;

/** Travels as JSON, so it is public. */
public record Order(int number, BigDecimal total) {
  static Order sample(int number) {
    return new Order(number, BigDecimal.valueOf(995 + number, 2));
  }
}
