package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncAdmin;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.CallInfo;
import io.github.cdiasync.CallQuery;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Lane;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.Priority;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Stereotype;
import jakarta.enterprise.inject.literal.NamedLiteral;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Which methods are asynchronous, and whose annotation they follow. */
class AnnotationsTest {
  private static final String DEFAULT = "cdi-async-default-";

  @RegisterExtension final App app = new App();

  private <T> T start(Class<T> bean, Class<?>... more) {
    app.customise(weld -> weld.addBeanClasses(more));
    return app.start(bean, Threads.Beans.class).get(bean);
  }

  private static void assertSynchronous(Future<String> result) {
    assertThat(resultOf(result)).isEqualTo(Work.thread());
  }

  interface Api {
    @Async("reports")
    Future<String> fromInterface();

    @Async("audit")
    default Future<String> fromDefault() {
      return here();
    }
  }

  static class Base {
    @Async("audit")
    Future<String> overridden() {
      return null;
    }

    @Async("audit")
    Future<String> reannotated() {
      return null;
    }

    @Async("audit")
    Future<String> excluded() {
      return null;
    }

    @Async("audit")
    Future<String> requalified() {
      return null;
    }
  }

  static class Derived extends Base implements Api {
    @Override
    public Future<String> fromInterface() {
      return here();
    }

    @Override
    CompletableFuture<String> overridden() {
      return here();
    }

    @Override
    @Async
    Future<String> reannotated() {
      return here();
    }

    @Override
    @Async.Exclude
    Future<String> excluded() {
      return here();
    }

    @Override
    @Mail
    Future<String> requalified() {
      return here();
    }

    Future<String> overridden(int overload) {
      return here();
    }
  }

  @Test
  void overrideFollowsTheNearestAnnotatedMethod() {
    Derived bean = start(Derived.class);

    assertThat(resultOf(bean.fromInterface())).isEqualTo("reports");
    assertThat(resultOf(bean.fromDefault())).isEqualTo("audit");
    assertThat(resultOf(bean.overridden())).isEqualTo("audit");
    assertThat(resultOf(((Base) bean).overridden())).isEqualTo("audit");
    assertThat(resultOf(bean.reannotated())).startsWith(DEFAULT);
    assertThat(resultOf(bean.requalified())).isEqualTo("mail");
    assertSynchronous(bean.excluded());
    assertSynchronous(bean.overridden(1));
  }

  @Async("reports")
  @ApplicationScoped
  static class Whole {
    final List<String> callbacks = new CopyOnWriteArrayList<>();

    @Inject
    void initialise(BeanManager beans) {
      callbacks.add(Work.thread());
    }

    @PostConstruct
    void created() {
      callbacks.add(Work.thread());
    }

    @Produces
    @Named
    Future<String> product() {
      return here();
    }

    void dispose(@Disposes @Named("product") Future<String> product) {}

    Future<String> covered() {
      return here();
    }

    protected Future<String> alsoCovered() {
      return here();
    }

    @Async
    Future<String> bare() {
      return here();
    }

    @Mail
    Future<String> qualified() {
      return here();
    }

    @Async.Exclude
    Future<String> excluded() {
      return here();
    }

    @Async.Exclude
    List<String> callbacks() {
      return callbacks;
    }

    private void helper() {}

    static void utility() {}

    @Override
    public String toString() {
      return Work.thread();
    }
  }

  @Test
  void classLevelCoversBusinessMethodsAlone() {
    Whole bean = start(Whole.class);

    assertThat(resultOf(bean.covered())).isEqualTo("reports");
    assertThat(resultOf(bean.alsoCovered())).isEqualTo("reports");
    assertThat(resultOf(bean.bare())).startsWith(DEFAULT);
    assertThat(resultOf(bean.qualified())).isEqualTo("mail");
    assertSynchronous(bean.excluded());
    assertThat(bean).hasToString(Work.thread());
    assertThat(bean.callbacks()).containsExactly(Work.thread(), Work.thread());
    assertThat(app.logs.warnings()).isEmpty();
    assertThat(app.logs.messages(java.util.logging.Level.INFO))
        .containsExactly(
            "cdi-async runs 4 asynchronous methods: 1 on '@Mail', 1 on 'default', 2 on 'reports'");
    assertThat(app.logs.messages(java.util.logging.Level.FINE))
        .anySatisfy(table -> assertThat(table).contains("Whole.covered() on executor 'reports'"));
  }

  abstract static class Shared {
    Future<String> where() {
      return here();
    }
  }

  @Async("reports")
  static class OnReports extends Shared {}

  @Async("audit")
  interface Audited {}

  static class OnAudit extends Shared implements Audited {}

  @Async("reports")
  static class OwnBeatsSupertype extends Shared implements Audited {}

  static class Plain extends Shared {}

  @Test
  void beansThatInheritOneMethodKeepTheirOwnExecutors() {
    start(OnReports.class, OnAudit.class, OwnBeatsSupertype.class, Plain.class);

    assertThat(resultOf(app.get(OnReports.class).where())).isEqualTo("reports");
    assertThat(resultOf(app.get(OnAudit.class).where())).isEqualTo("audit");
    assertThat(resultOf(app.get(OwnBeatsSupertype.class).where())).isEqualTo("reports");
    assertSynchronous(app.get(Plain.class).where());
  }

  interface Handler<T> {
    @Async("reports")
    Future<String> handle(T item);

    Future<String> handleAll(T[] items);
  }

  abstract static class Middle<U extends CharSequence> implements Handler<U> {}

  @ApplicationScoped
  static class TextHandler extends Middle<String> {
    @Override
    public Future<String> handle(String item) {
      return here();
    }

    @Override
    @AsyncQualified("audit")
    public Future<String> handleAll(String[] items) {
      return here();
    }

    public Future<String> handle(Integer unrelated) {
      return here();
    }
  }

  static class Hidden {
    @Async("audit")
    public Future<String> bridged() {
      return here();
    }

    public Future<String> handle(String item) {
      return here();
    }
  }

  /** The compiler adds a bridge for each public method of the package-private superclass. */
  public static class Visible extends Hidden implements Handler<String> {
    @Override
    public Future<String> handleAll(String[] items) {
      return here();
    }
  }

  @Test
  void genericAndBridgeMethodsResolveToTheRealMethod() {
    TextHandler bean = start(TextHandler.class);
    Handler<String> throughInterface = bean;

    assertThat(resultOf(bean.handle(""))).isEqualTo("reports");
    assertThat(resultOf(throughInterface.handle(""))).isEqualTo("reports");
    assertThat(resultOf(throughInterface.handleAll(new String[0]))).isEqualTo("audit");
    assertSynchronous(bean.handle(1));
    assertThat(app.monitor().stats().total().submitted()).as("one hop each").isEqualTo(3);
  }

  interface Bounded<T extends CharSequence> {
    Future<String> take(T item);
  }

  @ApplicationScoped
  static class TakesText implements Bounded<String> {
    @Override
    @Async("audit")
    public CompletableFuture<String> take(String item) {
      return here();
    }
  }

  @Test
  void bridgeOfABoundedTypeVariableHopsOnce() {
    Bounded<String> throughInterface = start(TakesText.class);

    assertThat(resultOf(throughInterface.take(""))).isEqualTo("audit");
    assertThat(app.monitor().stats().total().submitted()).isOne();
  }

  @Test
  void methodsOfAHiddenSuperclassAreFoundThroughTheirBridges() {
    Visible bean = start(Visible.class);
    Handler<String> throughInterface = bean;

    assertThat(resultOf(bean.bridged())).isEqualTo("audit");
    assertThat(resultOf(bean.handle(""))).isEqualTo("reports");
    assertThat(resultOf(throughInterface.handle(""))).isEqualTo("reports");
    assertThat(app.monitor().stats().total().submitted()).as("one hop each").isEqualTo(3);
  }

  @Async("reports")
  @Retention(RetentionPolicy.RUNTIME)
  @interface Reporting {}

  @Reporting
  @Retention(RetentionPolicy.RUNTIME)
  @interface Nightly {}

  @Async
  @Lane("fast")
  @Retention(RetentionPolicy.RUNTIME)
  @interface Urgent {}

  @Stereotype
  @Named
  @Async("audit")
  @Retention(RetentionPolicy.RUNTIME)
  @Target(ElementType.TYPE)
  @interface Auditor {}

  @Auditor
  static class Composed {
    Future<String> stereotype() {
      return here();
    }

    @Nightly
    Future<String> twoDeep() {
      return here();
    }

    @Urgent
    Future<String> withQualifier() {
      return here();
    }

    @Reporting
    @Async
    Future<String> directWins() {
      return here();
    }
  }

  @Test
  void composedAnnotationsAndStereotypesCount() {
    Composed bean = start(Composed.class);

    assertThat(resultOf(bean.stereotype())).isEqualTo("audit");
    assertThat(resultOf(bean.twoDeep())).isEqualTo("reports");
    assertThat(resultOf(bean.withQualifier())).isEqualTo("fast");
    assertThat(resultOf(bean.directWins())).startsWith(DEFAULT);
  }

  public static class Annotator implements Extension {
    void add(@Observes @Priority(100_000) ProcessAnnotatedType<Plain> event) {
      event
          .configureAnnotatedType()
          .methods()
          .forEach(m -> m.add(OnReports.class.getAnnotation(Async.class)));
    }
  }

  @Test
  void annotationAddedByAnotherExtensionCounts() {
    app.customise(weld -> weld.addExtension(new Annotator()));

    assertThat(resultOf(start(Plain.class).where())).isEqualTo("reports");
  }

  @ApplicationScoped
  static class Reminders {
    @Async
    void remind(long orderId, Duration wait) {}
  }

  public static class ParameterAnnotator implements Extension {
    private interface Model {
      void remind(@Async.Key long orderId, @Async.At Duration wait);
    }

    void add(@Observes ProcessAnnotatedType<Reminders> event) throws NoSuchMethodException {
      var model =
          Model.class
              .getDeclaredMethod("remind", long.class, Duration.class)
              .getParameterAnnotations();
      event
          .configureAnnotatedType()
          .methods()
          .forEach(
              method ->
                  method.params().forEach(p -> p.add(model[p.getAnnotated().getPosition()][0])));
    }
  }

  @Test
  void keyAndTimeAddedByAnotherExtensionCount() {
    app.customise(weld -> weld.addExtension(new ParameterAnnotator())).start(Reminders.class);

    app.get(Reminders.class).remind(7, Duration.ofHours(1));

    CallQuery query = CallQuery.of(Reminders.class, "remind").withKey(7);
    AsyncAdmin admin = app.get(AsyncAdmin.class);
    assertThat(admin.count(query.withState(CallInfo.State.SCHEDULED))).isEqualTo(1);
    assertThat(admin.cancel(query)).isEqualTo(1);
  }

  public static class Twin implements Extension {
    void add(@Observes BeforeBeanDiscovery event) {
      event
          .addAnnotatedType(OnReports.class, "twin")
          .remove(Async.class::isInstance)
          .add(Audited.class.getAnnotation(Async.class))
          .add(NamedLiteral.of("twin"));
    }
  }

  @Test
  void twoBeansOfOneClassKeepTheirOwnExecutors() {
    app.customise(weld -> weld.addExtension(new Twin()))
        .start(OnReports.class, Threads.Beans.class);

    assertThat(app.container().select(OnReports.class).stream().map(bean -> resultOf(bean.where())))
        .containsExactlyInAnyOrder("reports", "audit");
  }

  @Asynchronous
  static class EjbStyle extends Shared {
    Future<String> declaredHere() {
      return here();
    }

    @Asynchronous
    @AsyncQualified("reports")
    Future<String> chosen() {
      return here();
    }

    @Asynchronous
    @Lane("slow")
    Future<String> qualified() {
      return here();
    }

    @Asynchronous
    Future<String> overridden() {
      return here();
    }
  }

  static class EjbStyleChild extends EjbStyle {
    Future<String> declaredBelow() {
      return here();
    }

    @Override
    Future<String> overridden() {
      return here();
    }
  }

  @Test
  void ejbAnnotationFollowsEjbRules() {
    EjbStyleChild bean = start(EjbStyleChild.class);

    assertThat(resultOf(bean.declaredHere())).startsWith(DEFAULT);
    assertThat(resultOf(bean.chosen())).isEqualTo("reports");
    assertThat(resultOf(bean.qualified())).isEqualTo("slow");
    assertSynchronous(bean.where());
    assertSynchronous(bean.declaredBelow());
    assertSynchronous(bean.overridden());
  }

  @Test
  void ejbAnnotationCanBeLeftAlone() {
    app.set("ejb-asynchronous", "false");

    assertSynchronous(start(EjbStyle.class).declaredHere());
  }

  @AsyncQualified(qualifier = Mail.class)
  static class Bound {
    Future<String> covered() {
      return here();
    }

    @AsyncQualified("audit")
    Future<String> own() {
      return here();
    }

    @Async.Exclude
    final String getter() {
      return Work.thread();
    }
  }

  @Test
  void bindingWrittenByHandMeansAsync() {
    Bound bean = start(Bound.class);

    assertThat(resultOf(bean.covered())).isEqualTo("mail");
    assertThat(resultOf(bean.own())).isEqualTo("audit");
    assertThat(bean.getter()).isEqualTo(Work.thread());
  }

  @Retention(RetentionPolicy.RUNTIME)
  @interface Background {
    String value() default "";
  }

  static class Foreign {
    @org.springframework.scheduling.annotation.Async("reports")
    Future<String> spring() {
      return here();
    }

    @Background("audit")
    Future<String> listed() {
      return here();
    }
  }

  @Test
  void springsAnnotationAndListedOnesAreMatchedByName() {
    app.set("annotations", " " + Background.class.getCanonicalName() + " ,");
    Foreign bean = start(Foreign.class);

    assertThat(resultOf(bean.spring())).isEqualTo("reports");
    assertThat(resultOf(bean.listed())).isEqualTo("audit");
  }

  public static class Product {
    @AsyncQualified("reports")
    public Future<String> written() {
      return here();
    }

    public Future<String> configured() {
      return here();
    }

    public Future<String> plain() {
      return here();
    }
  }

  static class Factory {
    @Produces
    Product make(InterceptionFactory<Product> factory) {
      factory
          .configure()
          .filterMethods(method -> method.getJavaMember().getName().equals("configured"))
          .forEach(method -> method.add(AsyncQualified.Literal.of(Mail.class)));
      return factory.createInterceptedInstance(new Product());
    }
  }

  @Test
  void bindingWorksOnInterceptionFactoryProducts() {
    Product product = app.start(Factory.class, Threads.Beans.class).get(Product.class);

    assertThat(resultOf(product.written())).isEqualTo("reports");
    assertThat(resultOf(product.configured())).isEqualTo("mail");
    assertSynchronous(product.plain());
  }

  @Test
  void mistakeOnAProductIsFoundAtDeployment() {
    assertThat(app.failToStart(Factory.class)).contains("CDIASYNC-104", "Product.written()");
  }

  public static class Concrete<T> {
    public Future<String> take(T item) {
      return null;
    }
  }

  @ApplicationScoped
  public static class Narrowed extends Concrete<String> {
    @Override
    @Async("audit")
    public Future<String> take(String item) {
      return here();
    }
  }

  @Test
  void overrideOfAConcreteGenericMethodHopsOnceThroughTheBaseType() {
    Concrete<String> asBase = start(Narrowed.class);

    assertThat(resultOf(asBase.take(""))).isEqualTo("audit");
    assertThat(app.monitor().stats().total().submitted()).isOne();
  }
}
