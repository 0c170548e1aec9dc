package io.github.cdiasync.it.sessions.beans;

import io.github.cdiasync.Async;
import jakarta.annotation.Resource;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.PermitAll;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.AsyncResult;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;
import jakarta.interceptor.Interceptors;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/** A stateless bean whose bodies the tests supply. */
@Stateless
@PermitAll
@DeclareRoles("staff")
public class Orders {
  @Resource SessionContext context;

  @Async(afterCommit = true) // was @Asynchronous
  public Future<Object> afterCommit(Callable<Object> body) throws Exception {
    return new AsyncResult<>(body.call());
  }

  @Async(afterCommit = true)
  @TransactionAttribute(TransactionAttributeType.SUPPORTS)
  public CompletableFuture<Object> supports(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async("pool")
  public CompletableFuture<Object> run(Callable<CompletableFuture<Object>> body) throws Exception {
    return body.call();
  }

  @Async
  public void fire(Runnable body) {
    body.run();
  }

  @Async("tiny")
  public void tiny(Callable<?> body) throws Exception {
    body.call();
  }

  @Async(value = "pool", runTimeout = "10m")
  @Async.Retry(maxAttempts = 5, delay = "0s")
  public CompletableFuture<Object> retried(Callable<CompletableFuture<Object>> body)
      throws Exception {
    return body.call();
  }

  @Async(value = "pool", timeout = "10m")
  public CompletableFuture<Object> timed(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async("pool")
  public CompletableFuture<Object> keyed(@Async.Key long key, Callable<Object> body)
      throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  @Async(rateLimit = "1/m")
  public CompletableFuture<String> rated() {
    return CompletableFuture.completedFuture("rated");
  }

  @Async(delay = "1h")
  public CompletableFuture<String> later() {
    return CompletableFuture.completedFuture("later");
  }

  @Async
  @RolesAllowed("staff")
  public Future<String> guarded() {
    return caller();
  }

  @Async(value = "pool", afterCommit = true)
  @RolesAllowed("staff")
  public Future<String> guardedOnAPool() {
    return caller();
  }

  @Async("plain")
  @RolesAllowed("staff")
  public Future<String> guardedOnAPlainExecutor() {
    return caller();
  }

  private Future<String> caller() {
    return new AsyncResult<>(context.getCallerPrincipal().getName());
  }

  /** Each call makes the next one through the container, and gives the depth of its stack. */
  @Async("pool")
  public CompletableFuture<Integer> countDown(int left, List<Integer> depths) {
    depths.add(Thread.currentThread().getStackTrace().length);
    return left == 0
        ? CompletableFuture.completedFuture(depths.size())
        : context.getBusinessObject(Orders.class).countDown(left - 1, depths);
  }

  @Async
  @TransactionAttribute(TransactionAttributeType.NEVER)
  public void never() {}

  @Async
  public Future<Boolean> cancelled() {
    return new AsyncResult<>(isCancelled());
  }

  private boolean isCancelled() {
    return context.wasCancelCalled();
  }

  @Async
  @Interceptors(Traces.Listed.class)
  @Traces.Traced
  public Future<String> traced(List<String> trace) {
    trace.add("body");
    return new AsyncResult<>("traced");
  }

  @Async
  @Interceptors(Traces.Again.class)
  public CompletableFuture<Object> triedAgain(Callable<Object> body) throws Exception {
    return CompletableFuture.completedFuture(body.call());
  }

  public void callOnThis() {
    never();
  }

  @Asynchronous
  public Future<String> leftToTheContainer() {
    return new AsyncResult<>(Thread.currentThread().getName());
  }
}
