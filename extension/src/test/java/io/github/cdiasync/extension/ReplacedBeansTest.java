package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.AsyncCallListener;
import io.github.cdiasync.AsyncTaskDecorator;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Specializes;
import jakarta.enterprise.inject.Typed;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.inject.Singleton;
import jakarta.transaction.TransactionManager;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A bean that {@code @Specializes} or an alternative has replaced does not count. */
class ReplacedBeansTest {
  @RegisterExtension final App app = new App();

  @Singleton
  static class Trace {
    final List<String> steps = new CopyOnWriteArrayList<>();
  }

  static class Audit implements AsyncTaskDecorator, AsyncCallListener {
    @Inject Trace trace;

    @Override
    public Runnable decorate(AsyncCall call, Runnable task) {
      trace.steps.add(getClass().getSimpleName() + " decorates");
      return task;
    }

    @Override
    public void started(AsyncCall call) {
      trace.steps.add(getClass().getSimpleName() + " listens");
    }

    /** An observer keeps a bean alive, and does not keep it a listener. */
    void on(@Observes Long event) {}
  }

  @Specializes
  static class SpecialAudit extends Audit {}

  @Specializes
  static class MoreSpecialAudit extends SpecialAudit {}

  @Alternative
  @Priority(1)
  static class LowAudit extends Audit {}

  @Alternative
  @Priority(2)
  static class HighAudit extends LowAudit {}

  @Alternative
  static class UnselectedAudit extends Audit {}

  @Alternative
  @Specializes
  static class UnselectedSpecialAudit extends Audit {}

  private List<String> stepsOfOneCall(Class<?>... beans) {
    app.customise(weld -> weld.addBeanClasses(beans)).start(Trace.class, Work.class);
    app.get(Work.class).run(() -> {});
    app.awaitIdle();
    return app.get(Trace.class).steps;
  }

  @ParameterizedTest
  @ValueSource(classes = {SpecialAudit.class, LowAudit.class})
  void onlyTheReplacementDecoratesAndListens(Class<?> replacement) {
    String name = replacement.getSimpleName();

    assertThat(stepsOfOneCall(Audit.class, replacement))
        .containsExactly(name + " decorates", name + " listens");
  }

  @ParameterizedTest
  @ValueSource(classes = {MoreSpecialAudit.class, HighAudit.class})
  void replacementCanItselfBeReplaced(Class<?> last) {
    String name = last.getSimpleName();

    assertThat(stepsOfOneCall(Audit.class, last.getSuperclass(), last))
        .containsExactly(name + " decorates", name + " listens");
  }

  @ParameterizedTest
  @ValueSource(classes = {UnselectedAudit.class, UnselectedSpecialAudit.class})
  void alternativeThatIsNotSelectedReplacesNothing(Class<?> alternative) {
    assertThat(stepsOfOneCall(Audit.class, alternative))
        .containsExactly("Audit decorates", "Audit listens");
  }

  @Test
  void alternativeThatTheArchiveSelectsReplacesAListener() {
    app.customise(weld -> weld.addAlternative(UnselectedAudit.class));

    assertThat(stepsOfOneCall(Audit.class, UnselectedAudit.class))
        .containsExactly("UnselectedAudit decorates", "UnselectedAudit listens");
  }

  @Test
  void alternativeLeavesOtherListenersAlone() {
    assertThat(stepsOfOneCall(Audit.class, LowAudit.class, OtherListener.class))
        .containsExactlyInAnyOrder("LowAudit decorates", "LowAudit listens", "other listens");
  }

  static class OtherListener implements AsyncCallListener {
    @Inject Trace trace;

    @Override
    public void started(AsyncCall call) {
      trace.steps.add("other listens");
    }
  }

  static class Wiring {
    @Produces
    @Named("mail")
    Executor mail() {
      return Threads.named("original");
    }

    @Produces
    AsyncTaskDecorator decorator(Trace trace) {
      return (call, task) -> {
        trace.steps.add("produced");
        return task;
      };
    }

    @Produces
    TransactionManager manager() {
      return (TransactionManager)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {TransactionManager.class},
              (self, method, arguments) ->
                  method.getName().equals("getStatus")
                      ? jakarta.transaction.Status.STATUS_NO_TRANSACTION
                      : null);
    }
  }

  static class SpecialProducers extends Wiring {
    @Override
    @Produces
    @Specializes
    Executor mail() {
      return Threads.named("special");
    }

    @Override
    @Produces
    @Specializes
    TransactionManager manager() {
      return super.manager();
    }
  }

  @Specializes
  static class SpecialWiring extends Wiring {}

  @Alternative
  @Priority(1)
  static class AlternativeWiring extends Wiring {}

  @Alternative
  @Priority(1)
  static class AlternativeProducer {
    @Produces
    AsyncTaskDecorator decorator(Trace trace) {
      return (call, task) -> {
        trace.steps.add("produced by the alternative");
        return task;
      };
    }
  }

  @ApplicationScoped
  static class Mailer {
    @Async("mail")
    Future<String> send() {
      return here();
    }
  }

  @Test
  void specialisedProducersOfAnExecutorAndATransactionManagerAreNotAmbiguous() {
    app.set("strict", "all").start(Trace.class, Wiring.class, SpecialProducers.class, Mailer.class);

    assertThat(resultOf(app.get(Mailer.class).send())).isEqualTo("special");
  }

  @Test
  void producersOfASpecialisedBeanAreDisabledWithIt() {
    app.set("executor.mail.max-threads", "1");

    assertThat(stepsOfOneCall(Wiring.class, SpecialWiring.class, Mailer.class)).isEmpty();
    assertThat(resultOf(app.get(Mailer.class).send())).startsWith("cdi-async-mail");
  }

  @Test
  void disabledProducerThatNothingReplacesStillServesWithAWarning() {
    app.set("strict", "true").start(Trace.class, Wiring.class, SpecialWiring.class, Mailer.class);

    assertThat(resultOf(app.get(Mailer.class).send())).isEqualTo("original");
    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-224", "mail()", "manager()");
  }

  @Specializes
  static class RepeatedWiring extends Wiring {
    @Override
    @Produces
    @Named("mail")
    Executor mail() {
      return Threads.named("repeated");
    }

    @Override
    @Produces
    TransactionManager manager() {
      return super.manager();
    }
  }

  @Test
  void specialisingClassMayDeclareTheProducersAgain() {
    app.set("strict", "all").start(Trace.class, Wiring.class, RepeatedWiring.class, Mailer.class);

    assertThat(resultOf(app.get(Mailer.class).send())).isEqualTo("repeated");
  }

  @Test
  void alternativeClassLeavesAnUnrelatedProducerAlone() {
    assertThat(stepsOfOneCall(Wiring.class, LowAudit.class)).contains("produced");
  }

  @Test
  void producersOfABeanThatAnAlternativeReplacesStayEnabled() {
    assertThat(stepsOfOneCall(Wiring.class, AlternativeWiring.class)).containsExactly("produced");
  }

  @Test
  void producerOfAnAlternativeReplacesAProducer() {
    assertThat(stepsOfOneCall(Wiring.class, AlternativeProducer.class))
        .containsExactly("produced by the alternative");
  }

  interface Sender {
    Future<String> send();
  }

  @ApplicationScoped
  static class Typo implements Sender {
    @Override
    @Async("nowhere")
    public Future<String> send() {
      return here();
    }
  }

  abstract static class Corrected extends Typo {
    @Override
    @Async("reports")
    public Future<String> send() {
      return here();
    }
  }

  @Specializes
  static class Special extends Typo {
    @Override
    @Async("reports")
    public Future<String> send() {
      return here();
    }
  }

  @Alternative
  @Priority(1)
  static class Whole extends Corrected {}

  @Alternative
  @Priority(1)
  @Typed(Sender.class)
  static class OnlyTheInterface extends Corrected {}

  @Alternative
  @Priority(1)
  @Mail
  static class OtherQualifier extends Corrected {}

  @Alternative
  static class InOneArchive extends Corrected {}

  @ParameterizedTest
  @ValueSource(classes = {Special.class, Whole.class})
  void mistakeInAReplacedClassDoesNotCount(Class<?> replacement) {
    app.set("strict", "all").start(Typo.class, replacement, Threads.Beans.class);

    assertThat(resultOf(app.get(Typo.class).send())).isEqualTo("reports");
  }

  @ParameterizedTest
  @ValueSource(classes = {Special.class, Whole.class})
  void settingsForAReplacedClassStillPassAStrictDeployment(Class<?> replacement) {
    app.set("strict", "true")
        .set("executor.nowhere.max-threads", "1")
        .set("method." + Typo.class.getName() + ".send.timeout", "1s")
        .start(Typo.class, replacement, Threads.Beans.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("1 warning", "CDIASYNC-219", "send.timeout", "has replaced the bean");
  }

  @ParameterizedTest
  @ValueSource(classes = {OnlyTheInterface.class, OtherQualifier.class})
  void classThatCanStillBeInjectedIsStillChecked(Class<?> alternative) {
    assertThat(app.failToStart(Typo.class, alternative, Threads.Beans.class))
        .contains("CDIASYNC-104", "Typo.send()");
  }

  @Test
  void classThatAnotherArchiveCouldInjectIsStillChecked() {
    app.customise(weld -> weld.addAlternative(InOneArchive.class));

    assertThat(app.failToStart(Typo.class, InOneArchive.class, Threads.Beans.class))
        .contains("CDIASYNC-104", "Typo.send()");
  }

  @ApplicationScoped
  static class Observing {
    @Async("nowhere")
    void on(@Observes Long event) {}
  }

  @Alternative
  @Priority(1)
  static class Deaf extends Observing {
    @Override
    @Async.Exclude
    void on(Long event) {}
  }

  @Test
  void replacedClassWhoseObserverIsStillNotifiedIsStillChecked() {
    assertThat(app.failToStart(Observing.class, Deaf.class))
        .contains("CDIASYNC-104", "Observing.on(");
  }

  @ApplicationScoped
  static class OnTheDefault {
    @Async
    public Future<String> send() {
      return Work.here();
    }
  }

  static class DefaultWiring {
    @Produces
    @Named("taskExecutor")
    Executor executor() {
      return Threads.named("ours");
    }
  }

  @Specializes
  static class SpecialDefaultWiring extends DefaultWiring {}

  @Test
  void disabledDefaultExecutorStillServesWithAWarning() {
    app.set("strict", "true")
        .start(OnTheDefault.class, DefaultWiring.class, SpecialDefaultWiring.class);

    assertThat(resultOf(app.get(OnTheDefault.class).send())).isEqualTo("ours");
    assertThat(app.logs.warnings()).singleElement().asString().contains("CDIASYNC-224");
  }
}
