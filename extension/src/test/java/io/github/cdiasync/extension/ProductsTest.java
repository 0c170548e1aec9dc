package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.ejb.Stateless;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Named;
import jakarta.interceptor.InterceptorBinding;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * An object from a producer follows a bean's annotations, or the deployment says that it cannot.
 */
class ProductsTest {
  @RegisterExtension final App app = new App();

  @Async("reports")
  @AsyncQualified
  public static class Written {
    public Future<String> byClass() {
      return here();
    }

    @Async("audit")
    public Future<String> byMethod() {
      return here();
    }

    @Mail
    public Future<String> byQualifier() {
      return here();
    }
  }

  @Async(value = "reports", afterCommit = true)
  @AsyncQualified
  public static class Held {
    public void send() {}
  }

  public static class Bare {
    @Mail
    public Future<String> byQualifier() {
      return here();
    }

    @Async("reports")
    public Future<String> byAnnotation() {
      return here();
    }

    @Async("reports")
    public Future<String> overruled() {
      return here();
    }
  }

  @AsyncQualified("audit")
  public interface Face {
    Future<String> run();

    @Async("reports")
    default Future<String> nearer() {
      return here();
    }

    @Async.Exclude
    Future<String> excluded();
  }

  public static class Behind implements Face {
    @Override
    public Future<String> run() {
      return here();
    }

    @Override
    public Future<String> excluded() {
      return here();
    }
  }

  @InterceptorBinding
  @AsyncQualified("audit")
  @Retention(RetentionPolicy.RUNTIME)
  public @interface Background {}

  public static class Composed {
    @Background
    public Future<String> run() {
      return here();
    }
  }

  @Stateless
  public static class SessionBean {
    @jakarta.ejb.Asynchronous
    public void send() {}
  }

  static class Factories {
    @Produces SessionBean fromItsContainer;

    @Produces
    Composed composed(BeanManager beans) {
      return beans
          .createInterceptionFactory(beans.createCreationalContext(null), Composed.class)
          .createInterceptedInstance(new Composed());
    }

    @Produces
    Written written(InterceptionFactory<Written> factory) {
      return factory.createInterceptedInstance(new Written());
    }

    @Produces
    @Named
    Object passedOn(Written written) {
      return written;
    }

    @Produces
    Face face(InterceptionFactory<Face> factory) {
      return factory.createInterceptedInstance(new Behind());
    }
  }

  @Test
  void writtenBindingFollowsTheNearestAnnotation() {
    app.set("strict", "true").start(Factories.class, Threads.Beans.class);
    Written product = app.get(Written.class);

    assertThat(resultOf(product.byClass())).isEqualTo("reports");
    assertThat(resultOf(product.byMethod())).isEqualTo("audit");
    assertThat(resultOf(product.byQualifier())).isEqualTo("mail");
    Face face = app.get(Face.class);
    assertThat(resultOf(face.run())).isEqualTo("audit");
    assertThat(resultOf(face.nearer())).isEqualTo("reports");
    assertThat(resultOf(face.excluded())).isEqualTo(Work.thread());
    assertThat(resultOf(app.get(Composed.class).run())).isEqualTo("audit");
  }

  static class HeldFactory {
    @Produces
    Held held(InterceptionFactory<Held> factory) {
      return factory.createInterceptedInstance(new Held());
    }
  }

  @Test
  void optionsOnTheClassAreRead() {
    app.start(HeldFactory.class, Threads.Beans.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-205", "Held.send()", "it has afterCommit");
  }

  static class InCode {
    @Produces
    Bare bare(InterceptionFactory<Bare> factory) {
      factory.configure().add(AsyncQualified.Literal.of(""));
      factory
          .configure()
          .filterMethods(method -> method.getJavaMember().getName().equals("overruled"))
          .forEach(method -> method.add(AsyncQualified.Literal.of("audit")));
      return factory.createInterceptedInstance(new Bare());
    }
  }

  @Test
  void bindingAddedInCodeChoosesTheExecutorOnlyIfItNamesOne() {
    Bare product = app.start(InCode.class, Threads.Beans.class).get(Bare.class);

    assertThat(resultOf(product.byQualifier())).isEqualTo("mail");
    assertThat(resultOf(product.byAnnotation())).isEqualTo("reports");
    assertThat(resultOf(product.overruled())).isEqualTo("audit");
  }

  public interface Inherited {
    @Async
    void inherited();
  }

  public static class Ported implements Inherited {
    @Override
    public void inherited() {}

    @org.springframework.scheduling.annotation.Async
    public void spring() {}

    @jakarta.ejb.Asynchronous
    public void ejb() {}

    public void plain() {}
  }

  static class WithNew {
    @Produces
    Ported make() {
      return new Ported();
    }
  }

  @Test
  void everyAnnotationOnAnObjectMadeWithNewIsAWarning() {
    app.start(WithNew.class);

    assertThat(String.join("\n", app.logs.warnings()))
        .contains("CDIASYNC-211", "inherited()", "spring()", "ejb()")
        .doesNotContain("plain()");
  }

  @AsyncQualified
  public static class Nightly {
    @Async.Schedule(cron = "@daily")
    public void run() {}
  }

  @AsyncQualified
  public static class Stored {
    @Async
    @Async.Durable
    public void run() {}
  }

  static class StoredFactory {
    @Produces
    Stored stored(InterceptionFactory<Stored> factory) {
      return factory.createInterceptedInstance(new Stored());
    }
  }

  static class NightlyFactory {
    @Produces
    Nightly nightly(InterceptionFactory<Nightly> factory) {
      return factory.createInterceptedInstance(new Nightly());
    }
  }

  @Test
  void productCannotHaveASchedule() {
    assertThat(app.failToStart(NightlyFactory.class))
        .contains("CDIASYNC-123", "Nightly.run()", "its objects come from a producer");
  }

  @Test
  void durableCallOnAProductIsRefusedWithoutAStore() {
    Stored product = app.start(StoredFactory.class).get(Stored.class);

    assertThatThrownBy(product::run).hasMessageContainingAll("CDIASYNC-118", "no store");
  }
}
