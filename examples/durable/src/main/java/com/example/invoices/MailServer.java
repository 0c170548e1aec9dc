package com.example.invoices;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Stands for a mail server that is sometimes busy. It writes each mail to a file. */
@ApplicationScoped
public class MailServer {
  static final Path SENT = Path.of("mails.txt");

  private int requests;

  synchronized void send(String text) {
    if (++requests % 200 == 0) {
      throw new IllegalStateException("the mail server is busy");
    }
    try {
      Files.writeString(SENT, text + "\n", CREATE, APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
