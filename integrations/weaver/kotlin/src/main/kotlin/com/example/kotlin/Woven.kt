package com.example.kotlin

import io.github.cdiasync.Async
import jakarta.enterprise.context.ApplicationScoped
import java.util.Optional
import java.util.concurrent.CompletableFuture

/** Calls its own asynchronous method in each way that Kotlin has. */
@ApplicationScoped
class Woven {
  @Async
  fun send(to: String, copies: Int = 1): CompletableFuture<String> =
    CompletableFuture.completedFuture(Thread.currentThread().name)

  @Async fun ping(to: String) = CompletableFuture.completedFuture(Thread.currentThread().name)

  fun everyWay(): Map<String, CompletableFuture<String>> =
    mapOf(
      "call" to ping("a"),
      "default argument" to send("a"),
      "lambda" to sequenceOf("a").map { ping(it) }.first(),
      "inlined reference" to listOf("a").map(this::ping).first(),
      "reference" to sequenceOf("a").map(this::ping).first(),
      "reference with a default argument" to sequenceOf("a").map(this::send).first(),
      "reference for a Java interface" to Optional.of("a").map(this::ping).get(),
    )
}
