package com.example.invoices;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import jakarta.enterprise.context.ApplicationScoped;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Stands for a mail server that is sometimes busy. It writes each mail to a file. */
@ApplicationScoped
public class MailServer {
  static final Path SENT = Path.of("mails.txt");

  private int requests;

  synchronized void send(String text) throws IOException {
    if (++requests % 200 == 0) {
      throw new IOException("the mail server is busy");
    }
    Files.writeString(SENT, text + "\n", CREATE, APPEND);
  }
}
