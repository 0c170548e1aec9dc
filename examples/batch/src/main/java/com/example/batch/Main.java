package com.example.batch;

import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;

/** Uploads millions of records from a plain loop. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    if (args.length != 1 || !args[0].matches("[1-9][0-9]{0,8}")) {
      System.err.println("Give the number of records, from 1 to 999999999.");
      System.exit(2);
    }
    int records = Integer.parseInt(args[0]);

    SeContainer container = SeContainerInitializer.newInstance().initialize();
    Uploader uploader = container.select(Uploader.class).get();
    Progress progress = container.select(Progress.class).get();
    progress.expect(records);

    for (int record = 0; record < records; record++) {
      uploader.upload(record).whenComplete((done, failure) -> progress.ended(failure));
    }
    // Nothing to wait for or to close: the JVM exits when the last call has ended.
  }
}
