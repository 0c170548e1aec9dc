package io.github.cdiasync.extension.support;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Named;
import java.util.concurrent.Executor;

/** Executors whose threads a test can recognise. */
public final class Threads {
  private Threads() {}

  /** Runs each task on a new thread of the given name. */
  public static Executor named(String name) {
    return task -> new Thread(task, name).start();
  }

  /** The usual executor beans, each on threads of its own name. */
  public static class Beans {
    @Produces @Named Executor reports = named("reports");
    @Produces @Named Executor audit = named("audit");
    @Produces @Mail Executor mail = named("mail");

    @Produces
    @Lane("fast")
    Executor fast = named("fast");

    @Produces
    @Lane("slow")
    @Named("crawl")
    Executor slow = named("slow");
  }

  /** Makes the default executor run each call on its caller's thread. */
  public static class SameThread {
    @Produces @Named Executor taskExecutor = Runnable::run;
  }
}
