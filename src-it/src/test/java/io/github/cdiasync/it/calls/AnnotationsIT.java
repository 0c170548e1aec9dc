package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Await.result;
import static io.github.cdiasync.it.harness.Feature.SERVLETS;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.SkipOn;
import io.github.cdiasync.it.harness.probe.Probe;
import jakarta.ejb.AsyncResult;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.event.Event;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Stereotype;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Each way to mark a method, under each platform's own discovery and proxies. */
@InContainer
class AnnotationsIT {
  interface Sender<T> {
    @Async("mail")
    CompletableFuture<String> send(T message);
  }

  abstract static class Base {
    @Async("reports")
    CompletableFuture<String> overridden() {
      return completedFuture("the base class");
    }
  }

  @ApplicationScoped
  static class Heir extends Base implements Sender<String> {
    @Inject Heir self;

    @Override
    public CompletableFuture<String> send(String message) {
      return Threads.currentAsFuture();
    }

    @Override
    CompletableFuture<String> overridden() {
      return Threads.currentAsFuture();
    }

    @Async("reports")
    CompletableFuture<String> throughItself() {
      return self.send("again");
    }
  }

  @Stereotype
  @ApplicationScoped
  @Async("mail")
  @Retention(RetentionPolicy.RUNTIME)
  @interface MailService {}

  @MailService
  static class Stereotyped {
    CompletableFuture<String> covered() {
      return Threads.currentAsFuture();
    }

    @Async
    CompletableFuture<String> nearerAnnotation() {
      return Threads.currentAsFuture();
    }

    @Async.Exclude
    CompletableFuture<String> excluded() {
      return Threads.currentAsFuture();
    }
  }

  @ApplicationScoped
  static class FormerEjb {
    @jakarta.ejb.Asynchronous
    public Future<String> plain() {
      return new AsyncResult<>(Threads.current());
    }

    @jakarta.ejb.Asynchronous
    @AsyncQualified("mail")
    public Future<String> qualified() {
      return new AsyncResult<>(Threads.current());
    }
  }

  record Ping(CompletableFuture<String> thread) {}

  @ApplicationScoped
  static class Listener {
    @Async("mail")
    void hear(@Observes Ping ping) {
      ping.thread().complete(Threads.current());
    }
  }

  @SessionScoped
  static class Basket implements Serializable {
    private static final long serialVersionUID = 1L;

    @Async("mail")
    CompletableFuture<String> price() {
      return Threads.currentAsFuture();
    }
  }

  @Dependent
  static class Traveller implements Serializable {
    private static final long serialVersionUID = 1L;

    @Async("mail")
    CompletableFuture<String> where() {
      return Threads.currentAsFuture();
    }
  }

  public static class Product {
    public CompletableFuture<String> boundInCode() {
      return Threads.currentAsFuture();
    }

    @AsyncQualified("mail")
    public CompletableFuture<String> where() {
      return Threads.currentAsFuture();
    }
  }

  @ApplicationScoped
  @SkipOn(value = QUARKUS, because = "it has no InterceptionFactory")
  static class Factory {
    @Produces
    @Named("product")
    Product product(InterceptionFactory<Product> factory) {
      factory
          .configure()
          .filterMethods(method -> method.getJavaMember().getName().equals("boundInCode"))
          .forEach(method -> method.add(AsyncQualified.Literal.of("reports", Annotation.class)));
      return factory.createInterceptedInstance(new Product());
    }
  }

  @Inject Heir heir;
  @Inject Sender<String> sender;
  @Inject Stereotyped stereotyped;
  @Inject FormerEjb formerEjb;
  @Inject Event<Ping> pings;
  @Inject Traveller traveller;
  @Inject Basket basket;

  @Inject
  @Named("product")
  Instance<Product> product;

  @Inject Annotator.Unmarked unmarked;
  @Inject Witness witness;

  @Test
  void overrideRunsOnTheExecutorOfWhatItOverrides() throws Exception {
    assertThat(result(heir.overridden())).startsWith(Threads.of("reports"));
    assertThat(result(sender.send("hello"))).startsWith(Threads.of("mail"));
    assertThat(witness.hops(Heir.class, "overridden")).isOne();
  }

  @Test
  void stereotypeCoversTheClassAndTheNearestAnnotationWins() throws Exception {
    assertThat(result(stereotyped.covered())).startsWith(Threads.of("mail"));
    assertThat(result(stereotyped.nearerAnnotation())).startsWith(Threads.ofDefault());
    assertThat(result(stereotyped.excluded())).isEqualTo(Threads.current());
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it runs no portable extension")
  void anotherExtensionCanAddTheAnnotation() throws Exception {
    assertThat(result(unmarked.where())).startsWith(Threads.of("reports"));
  }

  @Test
  void ejbAnnotationWorksOnAPlainBean() throws Exception {
    Future<String> plain = formerEjb.plain();

    assertThat(result(plain)).startsWith(Threads.ofDefault());
    assertThat(plain.isDone()).isTrue();
    assertThat(plain.cancel(true)).isFalse();
    assertThat(result(formerEjb.qualified())).startsWith(Threads.of("mail"));
  }

  @Test
  void callThroughAReferenceToItselfHops() throws Exception {
    assertThat(result(heir.throughItself())).startsWith(Threads.of("mail"));
  }

  @Test
  void observerMethodCanBeAsynchronous() throws Exception {
    var ping = new Ping(new CompletableFuture<>());
    pings.fire(ping);

    assertThat(result(ping.thread())).startsWith(Threads.of("mail"));
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it has no InterceptionFactory")
  void productOfAnInterceptionFactoryIsAsynchronous() throws Exception {
    assertThat(result(product.get().where())).startsWith(Threads.of("mail"));
    assertThat(result(product.get().boundInCode())).startsWith(Threads.of("reports"));
  }

  @Test
  @SkipOn(value = QUARKUS, because = "it has no passivation")
  void beanIsStillAsynchronousAfterSerialisation() throws Exception {
    Traveller copy = (Traveller) Probe.passivated(traveller);

    assertThat(result(copy.where())).startsWith(Threads.of("mail"));
  }

  @Test
  @Needs(SERVLETS)
  void sessionScopedBeanIsAsynchronous() throws Exception {
    assertThat(result(basket.price())).startsWith(Threads.of("mail"));
  }
}
