package io.github.cdiasync.extension.managed;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ContextServiceDefinition;
import jakarta.enterprise.concurrent.ManageableThread;
import jakarta.enterprise.concurrent.ManagedExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorDefinition;
import jakarta.enterprise.concurrent.ManagedScheduledExecutorService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.concurrent.ManagedThreadFactoryDefinition;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Inject;
import jakarta.inject.Qualifier;
import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The members that 3.1 added. These sources compile against 3.0, so an extension writes them. */
class Concurrency31Test extends WithProviders {

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Mail {
    String server() default "main";
  }

  @Qualifier
  @Retention(RetentionPolicy.RUNTIME)
  @interface Sized {
    int value();
  }

  static class MailLiteral extends AnnotationLiteral<Mail> implements Mail {
    private static final long serialVersionUID = 1L;

    @Override
    public String server() {
      return "main";
    }
  }

  @Dependent
  static class Definer {}

  @Dependent
  static class Mailer {
    @Inject @Mail ManagedExecutorService mail;
    @Inject @Mail ContextService contexts;
    @Inject ManagedExecutorService builtIn;

    @Async
    @Mail
    CompletableFuture<String> send() {
      return Work.here();
    }
  }

  public static class Annotator implements Extension {
    private final List<Annotation> annotations;

    Annotator(List<Annotation> annotations) {
      this.annotations = annotations;
    }

    void add(@Observes ProcessAnnotatedType<Definer> event) {
      annotations.forEach(event.configureAnnotatedType()::add);
    }
  }

  @BeforeEach
  void needs31() {
    assume31();
  }

  static void assume31() {
    assumeTrue(
        Arrays.stream(ManagedExecutorDefinition.class.getMethods())
            .anyMatch(member -> member.getName().equals("qualifiers")),
        "Needs Concurrency 3.1: build with -Pweld6");
  }

  static Annotation written(Class<? extends Annotation> type, Map<String, Object> members) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) ->
                switch (method.getName()) {
                  case "annotationType" -> type;
                  case "equals" -> proxy == arguments[0];
                  case "hashCode" -> System.identityHashCode(proxy);
                  case "toString" -> "@" + type.getName();
                  default -> members.getOrDefault(method.getName(), method.getDefaultValue());
                }));
  }

  private static Annotation executor(boolean virtual, Class<?>... qualifiers) {
    return written(
        ManagedExecutorDefinition.class,
        Map.of("name", "java:app/concurrent/mail", "qualifiers", qualifiers, "virtual", virtual));
  }

  private App with(Annotation... annotations) {
    return app.customise(
        weld -> weld.addExtension(new Annotator(List.of(annotations))).addBeanClass(Definer.class));
  }

  @Test
  void qualifiersMakeBeansThatInjectionPointsAndMethodsChoose() {
    Annotation contexts =
        written(
            ContextServiceDefinition.class,
            Map.of(
                "name",
                "java:app/clean",
                "qualifiers",
                new Class<?>[] {Mail.class},
                "cleared",
                new String[] {"Tenant"}));
    Annotation scheduled =
        written(
            ManagedScheduledExecutorDefinition.class,
            Map.of("name", "java:app/clock", "qualifiers", new Class<?>[] {Mail.class}));
    with(executor(false, Mail.class), contexts, scheduled).start(Mailer.class, Work.class);
    Mailer mailer = app.get(Mailer.class);

    assertThat(resultOf(mailer.send())).startsWith("cdi-async-mail-");
    assertThat(resultOf(mailer.mail.supplyAsync(Work::thread))).startsWith("cdi-async-mail-");
    assertThat(mailer.contexts.contextualSupplier(Tenant::get).get()).isEqualTo("cleared");
    assertThat(resultOf(mailer.builtIn.submit(Work::thread))).startsWith("cdi-async-default-");
    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).startsWith("cdi-async-default-");
    Annotation literal = new MailLiteral();
    assertThat(app.container().getBeanManager().getBeans(ManagedExecutorService.class, literal))
        .singleElement()
        .satisfies(
            bean -> assertThat(new HashSet<>(bean.getQualifiers()).contains(literal)).isTrue());
  }

  @Test
  void aDefinitionWithTheDefaultQualifierReplacesTheBuiltInPool() {
    with(executor(false, Default.class)).start(Work.class);

    assertThat(resultOf(app.get(ManagedExecutorService.class).submit(Work::thread)))
        .startsWith("cdi-async-mail-");
    assertThat(resultOf(app.get(Work.class).supply(Work::thread))).startsWith("cdi-async-mail-");
  }

  @Test
  void virtualGivesVirtualThreadsWhereJavaHasThem() {
    with(executor(true, Mail.class)).start();

    String kind =
        resultOf(
            app.get(ManagedExecutorService.class, new MailLiteral())
                .submit(() -> Thread.currentThread().getClass().getSimpleName()));

    assertThat(kind).isEqualTo(Runtime.version().feature() >= 21 ? "VirtualThread" : "Thread");
  }

  @Test
  void qualifiersThatCannotBeUsedFailTheDeployment() {
    assertThat(with(executor(false, String.class, Sized.class)).failToStart())
        .contains(
            "java.lang.String is not a CDI qualifier", "Sized has a member without a default");
  }

  @Test
  void scheduledExecutorsAndThreadFactoriesTakeQualifiersToo() {
    Class<?>[] mail = {Mail.class};
    with(
            written(
                ManagedScheduledExecutorDefinition.class,
                Map.of("name", "java:app/clock", "qualifiers", mail)),
            written(
                ManagedThreadFactoryDefinition.class,
                Map.of("name", "java:app/pollers", "qualifiers", mail, "virtual", true)))
        .start();

    var clock = app.get(ManagedScheduledExecutorService.class, new MailLiteral());
    Thread poller = app.get(ManagedThreadFactory.class, new MailLiteral()).newThread(() -> {});

    assertThat(resultOf(clock.schedule(Work::thread, 0, TimeUnit.SECONDS)))
        .startsWith("cdi-async-clock-");
    assertThat(poller.getName()).isEqualTo("cdi-async-pollers-1");
    assertThat(poller instanceof ManageableThread)
        .as("a platform thread")
        .isEqualTo(Runtime.version().feature() < 21);
  }

  static class OwnFactory {
    @Produces
    @Mail
    ManagedThreadFactory factory(ManagedThreadFactory builtIn) {
      return builtIn;
    }
  }

  @Test
  void producerWithTheSameQualifiersIsNotMadeAmbiguous() {
    with(written(
            ManagedThreadFactoryDefinition.class,
            Map.of("name", "java:app/pollers", "qualifiers", new Class<?>[] {Mail.class})))
        .start(OwnFactory.class);

    Thread made = app.get(ManagedThreadFactory.class, new MailLiteral()).newThread(() -> {});

    assertThat(made.getName()).doesNotContain("pollers");
  }
}
