package io.github.cdiasync.it.sessions.beans;

import io.github.cdiasync.Async;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Resource;
import jakarta.ejb.ConcurrencyManagement;
import jakarta.ejb.ConcurrencyManagementType;
import jakarta.ejb.Schedule;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Singleton;
import jakarta.ejb.Startup;
import jakarta.ejb.Timer;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A singleton that guards itself, and calls its own method from its start and from a timer. */
@Singleton
@Startup
@ConcurrencyManagement(ConcurrencyManagementType.BEAN)
public class Starter {
  private final CompletableFuture<String> fromItsStart = new CompletableFuture<>();
  private final CompletableFuture<String> fromATimer = new CompletableFuture<>();

  @Resource SessionContext context;

  @PostConstruct
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  void start() {
    try {
      context.getBusinessObject(Starter.class).note(fromItsStart);
    } catch (RuntimeException refused) {
      fromItsStart.completeExceptionally(refused);
    }
  }

  @Schedule(second = "*", minute = "*", hour = "*", persistent = false)
  void tick(Timer timer) {
    timer.cancel();
    context.getBusinessObject(Starter.class).note(fromATimer);
  }

  @Async("pool")
  public void note(CompletableFuture<String> thread) {
    thread.complete(Thread.currentThread().getName());
  }

  public List<CompletableFuture<String>> threads() {
    return List.of(fromItsStart, fromATimer);
  }
}
