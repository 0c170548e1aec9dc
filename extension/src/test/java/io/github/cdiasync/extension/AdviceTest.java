package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.ejb.Asynchronous;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Startup;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A message says where the mistake is, and its fix works when it is followed. */
class AdviceTest {
  private static final String WORKER = "cdi-async-default-";

  @RegisterExtension final App app = new App();

  static class Located {
    @Async
    int send() {
      return new Throwable().getStackTrace()[0].getLineNumber();
    }

    int send(String overload) {
      return 0;
    }
  }

  static class InheritsLocated extends Located {}

  @Test
  void locationIsTheMethodsFirstLine() {
    assertThat(app.failToStart(InheritsLocated.class))
        .contains(
            "at %s.send(AdviceTest.java:%d)"
                .formatted(Located.class.getName(), new Located().send()));
  }

  @ApplicationScoped
  static class Warms {
    @Async
    Future<String> load() {
      return here();
    }
  }

  static class InCallback extends Warms {
    @PostConstruct
    void start() {
      load();
    }
  }

  static class InHelperOfCallback extends Warms {
    @PostConstruct
    void start() {
      List.of(1).forEach(unused -> helper());
    }

    private void helper() {
      super.load();
    }
  }

  static class InInitialiser extends Warms {
    @Inject
    void start() {
      load();
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {InCallback.class, InHelperOfCallback.class, InInitialiser.class})
  void beanThatIsBeingCreatedIsNotToldToInjectItself(Class<?> bean) {
    assertThat(app.start(bean).logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-210", "while the bean is being created", "an observer of Startup")
        .doesNotContain("can inject itself", "Call it through an injected reference");
  }

  @ApplicationScoped
  static class AtStartup extends Warms {
    @Inject AtStartup self;
    private Future<String> loaded;

    void start(@Observes Startup event) {
      loaded = self.load();
    }

    Future<String> loaded() {
      return loaded;
    }
  }

  @Test
  void callFromAnObserverOfStartupIsAsynchronous() {
    app.set("strict", "all").start(AtStartup.class);
    assertThat(resultOf(app.get(AtStartup.class).loaded())).startsWith(WORKER);
  }

  @Singleton
  static class CallsAnotherBean {
    @Inject Warms other;
    Future<String> loaded;

    @PostConstruct
    void start() {
      loaded = other.load();
    }
  }

  @Test
  void callOfAnotherBeanFromPostConstructIsAsynchronous() {
    app.set("strict", "all").start(CallsAnotherBean.class, Warms.class);
    assertThat(resultOf(app.get(CallsAnotherBean.class).loaded)).startsWith(WORKER);
  }

  static class InPreDestroy extends Warms {
    @PreDestroy
    void stop() {
      load();
    }
  }

  @ApplicationScoped
  static class SharesItsBody {
    private Runnable work;

    @Async
    void flush() {
      flushNow();
    }

    void use(Runnable work) {
      this.work = work;
    }

    @PreDestroy
    void stop() {
      flushNow();
    }

    private void flushNow() {
      work.run();
    }
  }

  @Test
  void beanThatIsBeingDestroyedIsToldToDoTheWorkItself() {
    assertThat(app.set("strict", "all").failToStart(InPreDestroy.class))
        .contains("while the bean is being destroyed", "Fix: Move the body to a private method");

    CompletableFuture<String> flushed = new CompletableFuture<>();
    app.start(SharesItsBody.class).get(SharesItsBody.class).use(() -> flushed.complete("yes"));
    app.close();
    assertThat(flushed).isCompletedWithValue("yes");
  }

  abstract static class Handler<R> {
    @Async
    public R handle(Supplier<R> body) {
      return body.get();
    }
  }

  abstract static class Between<T> extends Handler<T> {}

  @ApplicationScoped
  static class FutureHandler extends Between<CompletableFuture<String>> {}

  static class TextHandler extends Handler<String> {}

  @Test
  void typeVariableThatStandsForAFutureIsAccepted() {
    app.set("strict", "all").start(FutureHandler.class);
    assertThat(resultOf(app.get(FutureHandler.class).handle(Work::here))).startsWith(WORKER);
  }

  @Test
  void typeVariableIsReportedAsWhatItStandsFor() {
    assertThat(app.failToStart(TextHandler.class)).contains("CDIASYNC-101", "returns String");
  }

  abstract static class Unmarked<R> {
    public R handle(Supplier<R> body) {
      return body.get();
    }
  }

  @Async
  static class MarkedAsAWhole extends Unmarked<CompletableFuture<String>> {}

  @Async
  static class Overrides extends Unmarked<CompletableFuture<String>> {
    @Override
    public CompletableFuture<String> handle(Supplier<CompletableFuture<String>> body) {
      return super.handle(body);
    }
  }

  @Test
  void annotationOnTheClassStillLeavesATypeVariableSynchronous() {
    app.start(MarkedAsAWhole.class, Overrides.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("found 1 warning", "CDIASYNC-201", "the type variable R", "override it");
    assertThat(resultOf(app.get(MarkedAsAWhole.class).handle(Work::here))).isEqualTo(Work.thread());
    assertThat(resultOf(app.get(Overrides.class).handle(Work::here))).startsWith(WORKER);
  }

  static class InertEjbAnnotation {
    @Asynchronous
    String text() {
      return Work.thread();
    }

    @Asynchronous
    private void hidden() {}
  }

  @Test
  void errorFromEjbsAnnotationNamesTheSettingThatIgnoresIt() {
    assertThat(app.failToStart(InertEjbAnnotation.class).lines())
        .filteredOn(line -> line.contains("Fix: "))
        .hasSize(2)
        .allMatch(fix -> fix.contains("cdi-async.ejb-asynchronous=false"));

    app.set("ejb-asynchronous", "false").set("strict", "all").start(InertEjbAnnotation.class);
    assertThat(app.get(InertEjbAnnotation.class).text()).isEqualTo(Work.thread());
  }

  @Test
  void errorFromOurAnnotationDoesNotNameThatSetting() {
    assertThat(app.failToStart(Located.class)).doesNotContain("ejb-asynchronous");
  }

  record Point() {
    @Async
    void send() {}
  }

  @Test
  void recordIsNotToldToRemoveAModifierThatItLacks() {
    assertThat(app.failToStart(Point.class)).contains("is a record").doesNotContain("'final'");
  }
}
