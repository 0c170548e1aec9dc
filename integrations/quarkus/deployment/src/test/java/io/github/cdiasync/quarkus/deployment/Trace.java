package io.github.cdiasync.quarkus.deployment;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.context.ApplicationScoped;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** What the beans of a test have done, in order. */
@ApplicationScoped
public class Trace {
  private final BlockingQueue<String> lines = new LinkedBlockingQueue<>();

  public void add(String line) {
    lines.add(line);
  }

  public String next() throws InterruptedException {
    return requireNonNull(lines.poll(1, TimeUnit.MINUTES), "nothing happened for a minute");
  }
}
