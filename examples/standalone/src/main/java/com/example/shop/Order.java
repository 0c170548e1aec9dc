package com.example.shop;

/** An order, with its price in cents. */
public record Order(int number, String email, int cents) {}
