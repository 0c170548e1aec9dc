package com.example.kotlin

import io.github.cdiasync.Async
import io.github.cdiasync.extension.AsyncExtension
import jakarta.enterprise.context.ApplicationScoped
import jakarta.enterprise.inject.se.SeContainer
import jakarta.enterprise.inject.se.SeContainerInitializer
import jakarta.inject.Inject
import java.util.concurrent.CompletableFuture
import java.util.concurrent.Future
import java.util.concurrent.TimeUnit
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows

private const val WORKER = "cdi-async-default-"

private fun here() = CompletableFuture.completedFuture(Thread.currentThread().name)

private fun <T> Future<T>.result(): T = get(60, TimeUnit.SECONDS)

/** The all-open plugin opens the classes that are `@ApplicationScoped`, and no others. */
class KotlinTest {
  private var container: SeContainer? = null

  private fun <T : Any> start(bean: Class<T>, strict: String = "all"): T {
    System.setProperty("cdi-async.strict", strict)
    val started =
      SeContainerInitializer.newInstance()
        .disableDiscovery()
        .addExtensions(AsyncExtension())
        .addBeanClasses(bean)
        .initialize()
    container = started
    return started.select(bean).get()
  }

  private fun report(bean: Class<*>) = assertThrows<RuntimeException> { start(bean) }.message

  @AfterEach
  fun stop() {
    System.clearProperty("cdi-async.strict")
    container?.close()
  }

  @Test
  fun everyCallOnThisIsWoven() {
    val threads = start(Woven::class.java).everyWay().mapValues { it.value.result() }
    assertThat(threads).hasSize(7)
    assertThat(threads.filterValues { !it.startsWith(WORKER) }).isEmpty()
  }

  @ApplicationScoped
  class References {
    @Async fun send(to: String) = here()

    @Async fun mail(to: String, copies: Int = 1) = here()

    fun all() = sequenceOf("a").map(this::send).first()

    fun adapted() = sequenceOf("a").map(this::mail).first()
  }

  @Test
  fun referenceOnThisIsReportedWithANewCode() {
    assertThat(report(References::class.java))
      .contains(
        "found 2 errors",
        "CDIASYNC-217 ${References::class.java.name}.send(String): all() calls it on 'this'",
        "CDIASYNC-217 ${References::class.java.name}.mail(String, int): adapted() calls it",
        "(KotlinTest.kt:",
      )
    assertThat(start(References::class.java, strict = "true").all().result())
      .isEqualTo(Thread.currentThread().name)
  }

  @ApplicationScoped
  class ThroughInjection {
    @Inject private lateinit var self: ThroughInjection

    @Async fun send(to: String) = here()

    fun all() = sequenceOf("a").map(self::send).first()
  }

  @Test
  fun referenceOnAnInjectedBeanIsAsynchronous() {
    assertThat(start(ThroughInjection::class.java).all().result()).startsWith(WORKER)
  }

  @ApplicationScoped
  class Overloads {
    @Async @JvmOverloads fun send(to: String, copies: Int = 1, urgent: Boolean = false) = here()
  }

  open class DependentOverloads {
    @Async @JvmOverloads open fun send(to: String, copies: Int = 1) = here()
  }

  @Test
  fun generatedOverloadsAreAsynchronous() {
    for (type in listOf(Overloads::class.java, DependentOverloads::class.java)) {
      val asJavaCallsIt = type.getMethod("send", String::class.java).invoke(start(type), "a")
      assertThat((asJavaCallsIt as Future<*>).result() as String).startsWith(WORKER)
      container?.close()
      container = null
    }
  }

  @ApplicationScoped
  class OverloadsBesideAFinalMethod {
    @Async @JvmOverloads fun send(to: String, copies: Int = 1) = here()

    final fun count() = 1
  }

  @Test
  fun generatedOverloadsDoNotLetOtherFinalMethodsThrough() {
    assertThat(report(OverloadsBesideAFinalMethod::class.java))
      .contains("CDIASYNC-102", "Fix: Mark count() 'open'")
  }

  open class WrittenOverload {
    @Async @JvmOverloads open fun send(to: String, copies: Int = 1) = here()

    @Async fun send(copies: Int) = here()
  }

  @Test
  fun writtenOverloadMustBeOpen() {
    assertThat(report(WrittenOverload::class.java)).contains(".send(int): it is not 'open'")
  }

  class Closed {
    @Async fun send() = here()

    @Async private fun hidden() = here()
  }

  open class Opened {
    @Async open fun send() = here()
  }

  @Test
  fun closedClassIsToldInKotlinsWords() {
    assertThat(report(Closed::class.java))
      .contains("its class is not 'open'", "all-open", "Remove 'private', and mark it 'open'")
      .containsPattern("""send\(KotlinTest.kt:[1-9]""")
      .doesNotContain("final")
    assertThat(start(Opened::class.java).send().result()).startsWith(WORKER)
  }

  @ApplicationScoped
  class Suspends {
    @Async suspend fun send() {}
  }

  @Test
  fun suspendFunctionIsNamedAsOne() {
    assertThat(report(Suspends::class.java))
      .contains("CDIASYNC-101", "it is a suspend function", "Fix: Remove 'suspend'")
      .doesNotContain("Object")
  }

  @Async
  @ApplicationScoped
  class MarkedAsAWhole {
    suspend fun load() {}

    fun send(task: Runnable?) = task?.run()
  }

  @Test
  fun warningsOfAnAsynchronousClassUseKotlinsWordsToo() {
    assertThat(report(MarkedAsAWhole::class.java))
      .contains(
        "it is a suspend function, so it stays synchronous",
        "it returns Unit?, so it stays synchronous",
        "give it a block body",
      )
  }

  @ApplicationScoped
  class NullableUnit {
    @Async fun send(task: Runnable?) = task?.run()
  }

  @ApplicationScoped
  class BlockBody {
    @Async
    fun send(task: Runnable?) {
      task?.run()
    }
  }

  @Test
  fun bodyOfTypeNullableUnitIsToldToUseABlock() {
    assertThat(report(NullableUnit::class.java)).contains("returns Unit?", "a block body")

    val thread = CompletableFuture<String>()
    start(BlockBody::class.java).send { thread.complete(Thread.currentThread().name) }
    assertThat(thread.result()).startsWith(WORKER)
  }
}
