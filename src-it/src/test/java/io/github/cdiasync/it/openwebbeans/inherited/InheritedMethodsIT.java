package io.github.cdiasync.it.openwebbeans.inherited;

import static io.github.cdiasync.it.harness.Await.result;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.it.harness.App;
import io.github.cdiasync.it.harness.InContainer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Alternative;
import jakarta.inject.Inject;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** OpenWebBeans does not intercept some inherited methods. They are named, and the advice works. */
@InContainer
@EnabledIfSystemProperty(
    named = "server.platform",
    matches = ".*openwebbeans.*",
    disabledReason = "it is not OpenWebBeans")
class InheritedMethodsIT {
  private static CompletableFuture<String> threadName() {
    return completedFuture(Thread.currentThread().getName());
  }

  public interface Annotated {
    @Async
    default CompletableFuture<String> send() {
      return threadName();
    }

    default void synchronous() {}
  }

  public interface Plain {
    default CompletableFuture<String> send() {
      return threadName();
    }
  }

  public interface Handler<T> {
    CompletableFuture<String> handle(T order);
  }

  static class Base {
    @Async
    public CompletableFuture<String> handle(String order) {
      return threadName();
    }
  }

  @ApplicationScoped
  public static class WithDefault implements Annotated {}

  @Async
  @ApplicationScoped
  public static class WholeClass implements Plain {}

  @ApplicationScoped
  public static class Bridged extends Base implements Handler<String> {}

  /** Its bridge only makes the method public. */
  @ApplicationScoped
  public static class Visible extends Base {}

  @Alternative
  @ApplicationScoped
  public static class Disabled implements Annotated {}

  @ApplicationScoped
  public static class Overriding extends Base implements Annotated, Handler<String> {
    @Override
    public CompletableFuture<String> send() {
      return Annotated.super.send();
    }

    @Override
    public CompletableFuture<String> handle(String order) {
      return super.handle(order);
    }
  }

  @Inject Overriding overriding;

  @Test
  void onlyTheSynchronousOnesAreNamed(App app) throws Exception {
    assertThat(app.log().lines().filter(line -> line.contains("CDIASYNC-229")))
        .map(line -> line.replaceAll(".*IT\\$(\\w+\\.\\w+)\\(.*", "$1"))
        .containsExactly("Bridged.handle", "WholeClass.send", "WithDefault.send");
  }

  @Test
  void anOverrideIsAsynchronous() throws Exception {
    Handler<String> handler = overriding;

    assertThat(result(overriding.send())).startsWith("cdi-async-default-");
    assertThat(result(handler.handle("order"))).startsWith("cdi-async-default-");
  }
}
