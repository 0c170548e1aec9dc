package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static java.lang.annotation.RetentionPolicy.RUNTIME;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.support.App;
import jakarta.annotation.Priority;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Stereotype;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import java.lang.annotation.Retention;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A binding inside another annotation counts for the checks exactly when it does for Weld. */
class IgnoredAnnotationsTest {
  private static final ThreadLocal<Boolean> INTERCEPTED = ThreadLocal.withInitial(() -> false);

  @RegisterExtension final App app = new App();

  @Transactional
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 200)
  static class Witness {
    @AroundInvoke
    Object note(InvocationContext invocation) throws Exception {
      INTERCEPTED.set(true);
      try {
        return invocation.proceed();
      } finally {
        INTERCEPTED.remove();
      }
    }
  }

  @Transactional
  @Retention(RUNTIME)
  @interface Plain {}

  @Transactional
  @Stereotype
  @Retention(RUNTIME)
  @interface Service {}

  @Transactional
  @InterceptorBinding
  @Retention(RUNTIME)
  @interface Binding {}

  @Plain
  @Stereotype
  @Retention(RUNTIME)
  @interface AroundPlain {}

  @Binding
  @Stereotype
  @Retention(RUNTIME)
  @interface AroundBinding {}

  @Retention(RUNTIME)
  @interface Registered {}

  public static class Registrar implements Extension {
    void on(@Observes BeforeBeanDiscovery discovery) {
      discovery.addStereotype(Registered.class, Plain.class.getAnnotation(Transactional.class));
    }
  }

  abstract static class Saver {
    EntityManager entities;

    @Asynchronous
    Future<Boolean> save() {
      return completedFuture(INTERCEPTED.get());
    }
  }

  @Plain
  static class PlainOnClass extends Saver {}

  @AroundPlain
  static class PlainInStereotype extends Saver {}

  static class PlainOnMethod extends Saver {
    @Override
    @Asynchronous
    @Plain
    Future<Boolean> save() {
      return super.save();
    }
  }

  static class StereotypeOnMethod extends Saver {
    @Override
    @Asynchronous
    @Service
    Future<Boolean> save() {
      return super.save();
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        PlainOnClass.class,
        PlainInStereotype.class,
        PlainOnMethod.class,
        StereotypeOnMethod.class
      })
  void transactionalThatWeldIgnoresIsAWarning(Class<? extends Saver> bean) {
    app.start(bean, Witness.class);

    assertThat(resultOf(app.get(bean).save())).as("intercepted").isFalse();
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("found 2 warnings", "CDIASYNC-206", "CDIASYNC-214", "Fix: Write @Transactional")
        .containsPattern("CDI ignores the @Transactional inside @(Plain|AroundPlain|Service)");
  }

  @Service
  static class StereotypeOnClass extends Saver {}

  @AroundBinding
  static class BindingInStereotype extends Saver {}

  @Registered
  static class RegisteredOnClass extends Saver {}

  @Plain
  @Transactional
  static class AlsoWritten extends Saver {}

  static class BindingOnMethod extends Saver {
    @Override
    @Asynchronous
    @Binding
    Future<Boolean> save() {
      return super.save();
    }
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        StereotypeOnClass.class,
        BindingInStereotype.class,
        RegisteredOnClass.class,
        AlsoWritten.class,
        BindingOnMethod.class
      })
  void transactionalThatWeldAppliesIsNoWarning(Class<? extends Saver> bean) {
    app.customise(weld -> weld.addExtension(new Registrar())).start(bean, Witness.class);

    assertThat(resultOf(app.get(bean).save())).as("intercepted").isTrue();
    assertThat(app.logs.warnings()).isEmpty();
  }

  @AsyncQualified
  @Transactional(Transactional.TxType.MANDATORY)
  @InterceptionTest.Traced
  @Retention(RUNTIME)
  @interface Job {}

  static class Jobs {
    @Job
    void run() {}
  }

  @Test
  void everyIgnoredBindingButOurOwnIsNamedAndNoneIsAnError() {
    assertThat(app.start(Jobs.class).logs.warnings())
        .singleElement()
        .asString()
        .contains("found 2 warnings", "@Transactional inside @Job", "@Traced inside @Job");
  }

  @Async
  @Service
  @Retention(RUNTIME)
  @interface Deep {}

  @Deep
  static class StereotypeInPlain {
    void run() {}
  }

  @Test
  void stereotypeInsideAPlainAnnotationCarriesNothing() {
    assertThat(app.set("strict", "true").failToStart(StereotypeInPlain.class))
        .contains("found 1 error", "CDIASYNC-214", "@Transactional inside @Deep");
  }
}
