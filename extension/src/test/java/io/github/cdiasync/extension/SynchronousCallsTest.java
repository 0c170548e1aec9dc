package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Priority;
import jakarta.decorator.Decorator;
import jakarta.decorator.Delegate;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Inject;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InvocationContext;
import java.util.Optional;
import java.util.concurrent.Future;
import org.eclipse.microprofile.faulttolerance.Asynchronous;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A method that looks asynchronous and is not draws a warning, whose advice works. */
class SynchronousCallsTest {
  private static final String WORKER = "cdi-async-default";

  @RegisterExtension final App app = new App();

  /** Starts as a strict application of 1.0.0 would, and returns the one warning. */
  private String warningFor(Class<?>... beans) {
    app.set("strict", "true").start(beans);
    assertThat(app.logs.warnings()).singleElement().asString().contains("1 warning", "-217");
    return app.logs.warnings().get(0);
  }

  private App startWithoutWarnings(Class<?>... beans) {
    return app.set("strict", "all").start(beans);
  }

  public interface Finder {
    @Async
    Future<String> find();
  }

  @ApplicationScoped
  public static class RealFinder implements Finder {
    @Override
    public Future<String> find() {
      return here();
    }
  }

  static class WithNew {
    @Produces
    @Mail
    Finder finder() {
      return new RealFinder();
    }
  }

  static class WithLambda {
    @Produces
    @Mail
    Finder finder() {
      return Work::here;
    }
  }

  static class InAField {
    @Produces @Mail Finder finder = new RealFinder();
  }

  static class OfTheClass {
    @Produces
    @Mail
    RealFinder finder() {
      return make();
    }

    private static RealFinder make() {
      return new RealFinder();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {WithNew.class, WithLambda.class, InAField.class})
  void interfaceFromAProducer(Class<?> producer) {
    assertThat(warningFor(producer)).contains("Finder.find()", producer.getName() + ".finder");
  }

  @ParameterizedTest
  @ValueSource(
      classes = {
        WithNew.class,
        WithLambda.class,
        InAField.class,
        OfTheClass.class,
        Anonymous.class
      })
  void producerThatMakesItsOwnObjectThoughTheClassIsABean(Class<?> producer) {
    assertThat(warningFor(producer, RealFinder.class)).contains("Finder.find()");
  }

  static class Anonymous {
    @Produces
    @Mail
    Finder finder() {
      return new Finder() {
        @Override
        public Future<String> find() {
          return here();
        }
      };
    }
  }

  public interface Narrower extends Finder {}

  static class OfASubinterface {
    @Produces
    Narrower finder() {
      return Work::here;
    }
  }

  @Test
  void methodThatTheProducedInterfaceInherits() {
    assertThat(warningFor(OfASubinterface.class)).contains("Finder.find()");
  }

  static class OfAPlainInterface {
    @Produces
    @Mail
    Sender<String> sender() {
      return new Mailer();
    }
  }

  @Test
  void producerThatCopiesABeanWhoseInterfaceHasNoAnnotation() {
    assertThat(warningFor(OfAPlainInterface.class, Mailer.class)).contains("Mailer.send(String)");
  }

  static class LookingUp {
    @Produces
    @Mail
    Finder finder(Instance<Object> beans) {
      return beans.select(RealFinder.class).get();
    }
  }

  @Test
  void producerMayLookABeanUp() {
    assertThat(startWithoutWarnings(LookingUp.class, RealFinder.class).logs.warnings()).isEmpty();
  }

  static class PassingOn {
    @Produces
    @Mail
    Finder finder(RealFinder bean) {
      return bean;
    }
  }

  @Test
  void producerMayReturnABean() {
    startWithoutWarnings(PassingOn.class, RealFinder.class);
    Finder finder =
        app.get(Finder.class, InAField.class.getDeclaredFields()[0].getAnnotation(Mail.class));

    assertThat(resultOf(finder.find())).startsWith(WORKER);
  }

  public interface BoundFinder {
    @Async
    @AsyncQualified
    Future<String> find();
  }

  static class WithAFactory {
    @Produces
    BoundFinder finder(InterceptionFactory<BoundFinder> factory) {
      return factory.createInterceptedInstance(new Plain());
    }
  }

  public static class Plain implements BoundFinder {
    @Override
    public Future<String> find() {
      return here();
    }
  }

  @Test
  void producerMayUseAnInterceptionFactory() {
    assertThat(resultOf(startWithoutWarnings(WithAFactory.class).get(BoundFinder.class).find()))
        .startsWith(WORKER);
  }

  public interface Sender<T> {
    Future<String> send(T message);

    Future<String> remind();
  }

  @ApplicationScoped
  public static class Mailer implements Sender<String> {
    @Override
    @Async
    public Future<String> send(String message) {
      return here();
    }

    @Override
    public Future<String> remind() {
      return here();
    }
  }

  @Decorator
  @Priority(1)
  public abstract static class Direct implements Sender<String> {
    @Inject @Delegate Sender<String> delegate;

    @Override
    public Future<String> remind() {
      return delegate.send("reminder");
    }
  }

  @Decorator
  @Priority(1)
  public abstract static class ByReference implements Sender<String> {
    private final Sender<String> delegate;

    @Inject
    ByReference(@Delegate Sender<String> delegate) {
      this.delegate = delegate;
    }

    @Override
    public Future<String> remind() {
      return Optional.of("reminder").map(delegate::send).orElseThrow();
    }
  }

  @Decorator
  @Priority(1)
  public abstract static class InALambda implements Sender<String> {
    @Inject @Delegate Sender<String> delegate;

    @Override
    public Future<String> remind() {
      return Optional.of("reminder").map(text -> helper(text + "!")).orElseThrow();
    }

    private Future<String> helper(String text) {
      return delegate.send(text);
    }
  }

  @Decorator
  @Priority(1)
  public abstract static class Unimplemented implements Sender<String> {
    @Inject @Delegate Sender<String> delegate;

    @Override
    public Future<String> remind() {
      return send("again");
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Direct.class, ByReference.class, InALambda.class, Unimplemented.class})
  void decoratorCallsAnotherMethodOfItsDelegate(Class<?> decorator) {
    assertThat(warningFor(Mailer.class, decorator))
        .contains("Mailer.send(String)", decorator.getName() + ".remind");
    assertThat(resultOf(app.get(Mailer.class).remind())).isEqualTo(Work.thread());
  }

  @Decorator
  @Priority(1)
  public static class Injecting implements Sender<String> {
    @Inject @Delegate Sender<String> delegate;
    @Inject Sender<String> bean;

    @Override
    public Future<String> send(String message) {
      return helper(message);
    }

    private Future<String> helper(String text) {
      return delegate.send(text);
    }

    @Override
    public Future<String> remind() {
      return bean.send("reminder");
    }
  }

  @Decorator
  @Priority(2)
  public abstract static class OfOtherBeans implements Sender<String> {
    @Inject @Delegate @Mail Sender<String> delegate;

    @Override
    public Future<String> remind() {
      return delegate.send("reminder");
    }
  }

  @Test
  void decoratorMayPassOnTheSameMethodAndCallTheInjectedBean() {
    Mailer mailer =
        startWithoutWarnings(Mailer.class, Injecting.class, OfOtherBeans.class).get(Mailer.class);

    assertThat(resultOf(mailer.send("hello"))).startsWith(WORKER);
    assertThat(resultOf(mailer.remind())).startsWith(WORKER);
  }

  @ApplicationScoped
  static class JavaEe {
    @javax.ejb.Asynchronous
    public Future<String> send() {
      return here();
    }
  }

  @ApplicationScoped
  @javax.ejb.Asynchronous
  static class JavaEeClass {
    public void send() {}
  }

  @ParameterizedTest
  @ValueSource(classes = {JavaEe.class, JavaEeClass.class})
  void annotationOfJavaEe(Class<?> bean) {
    assertThat(warningFor(bean)).contains(bean.getName(), "javax.ejb.Asynchronous");
  }

  @Test
  void annotationOfEjbIsNotAdvisedWhereItIsSwitchedOff() {
    app.set("ejb-asynchronous", "false");

    assertThat(warningFor(JavaEe.class)).contains("Fix: Replace it with @Async");
  }

  public interface BusinessView {
    @javax.ejb.Asynchronous
    void old();

    @jakarta.ejb.Asynchronous
    void current();
  }

  @ApplicationScoped
  static class OfABusinessView implements BusinessView {
    @Override
    public void old() {}

    @Override
    public void current() {}
  }

  @Test
  void annotationOfEjbOnAnInterface() {
    assertThat(app.start(OfABusinessView.class).logs.warnings())
        .singleElement()
        .asString()
        .contains("OfABusinessView.old()", "OfABusinessView.current()", "Replace that annotation");
  }

  @Test
  void settingMakesTheAnnotationOfJavaEeWork() {
    app.set("annotations", "javax.ejb.Asynchronous");

    assertThat(resultOf(startWithoutWarnings(JavaEe.class).get(JavaEe.class).send()))
        .startsWith(WORKER);
  }

  @ApplicationScoped
  static class Tolerant {
    @Asynchronous
    public Future<String> send() {
      return here();
    }
  }

  @Test
  void annotationOfFaultToleranceWithNoImplementation() {
    assertThat(warningFor(Tolerant.class)).contains("Tolerant.send()", "Fault Tolerance");
  }

  @Interceptor
  @Asynchronous
  @Priority(1)
  static class Implementation {
    @AroundInvoke
    Object around(InvocationContext invocation) throws Exception {
      return invocation.proceed();
    }
  }

  @Test
  void annotationOfFaultToleranceThatAnInterceptorActsOn() {
    app.start(Tolerant.class, Implementation.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @Test
  void classThatIsNotABeanIsNotBlamed() {
    app.start(Unselected.class);

    assertThat(app.logs.warnings()).isEmpty();
  }

  @jakarta.enterprise.inject.Alternative
  static class Unselected extends JavaEe {}

  static class PassesOnAField {
    @Inject RealFinder real;

    @Produces
    @Mail
    Finder finder() {
      return real != null ? real : new RealFinder();
    }
  }

  static class CopiesBesideAnotherField {
    @Inject Work work;

    @Produces
    @Mail
    Finder finder() {
      return new RealFinder();
    }
  }

  @Test
  void producerThatMayReturnAnInjectedFieldIsNotBlamed() {
    startWithoutWarnings(RealFinder.class, PassesOnAField.class);

    assertThat(resultOf(app.get(PassesOnAField.class).finder().find())).startsWith(WORKER);
  }

  @Test
  void fieldOfAnotherTypeDoesNotExcuseAProducer() {
    assertThat(warningFor(RealFinder.class, Work.class, CopiesBesideAnotherField.class))
        .contains("CopiesBesideAnotherField.finder");
  }

  @jakarta.ejb.Asynchronous
  interface Notifier {
    void mail();

    void text();
  }

  @ApplicationScoped
  static class HalfPorted implements Notifier {
    @Async
    @Override
    public void mail() {}

    @Override
    public void text() {}
  }

  @Test
  void ejbAnnotationOnAnInterfaceIsBlamedOnlyWhereTheClassHasNone() {
    assertThat(warningFor(HalfPorted.class)).contains("HalfPorted.text()");
  }

  @ApplicationScoped
  @Asynchronous
  static class TolerantClass {
    public Future<String> send() {
      return here();
    }
  }

  @ApplicationScoped
  static class TolerantBesideOurs {
    @Async
    public void ours() {}

    @Asynchronous
    public Future<String> send() {
      return here();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {TolerantClass.class, TolerantBesideOurs.class})
  void annotationOfFaultToleranceOnAClassOrBesideOurs(Class<?> bean) {
    assertThat(warningFor(bean)).contains(bean.getSimpleName(), "Fault Tolerance's @Asynchronous");
  }
}
