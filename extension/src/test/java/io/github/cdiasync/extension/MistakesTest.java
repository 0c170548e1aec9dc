package io.github.cdiasync.extension;

import static io.github.cdiasync.extension.support.Waiting.resultOf;
import static io.github.cdiasync.extension.support.Work.here;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.cdiasync.Async;
import io.github.cdiasync.AsyncFailure;
import io.github.cdiasync.AsyncQualified;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Lane;
import io.github.cdiasync.extension.support.Mail;
import io.github.cdiasync.extension.support.OtherPackage;
import io.github.cdiasync.extension.support.Threads;
import io.github.cdiasync.extension.support.Work;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.annotation.Priority;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.ConversationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.Destroyed;
import jakarta.enterprise.context.Initialized;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Alternative;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import jakarta.persistence.EntityManager;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import jakarta.transaction.Transactional;
import java.io.Serializable;
import java.util.Locale;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each mistake in a class is found at deployment, with its code, its method and its fix. */
class MistakesTest {
  @RegisterExtension final App app = new App();

  static class ReturnsText {
    @Async
    String send() {
      return "";
    }
  }

  static class ReturnsSubtype {
    @Async
    FutureTask<String> send() {
      return null;
    }
  }

  static class PrivateMethod {
    @Async
    private void send() {}
  }

  static class StaticMethod {
    @Async
    static void send() {}
  }

  @ApplicationScoped
  static class FinalMethod {
    @Async
    final void send() {}
  }

  @Async
  @ApplicationScoped
  static class FinalUnderClass {
    final void send() {}
  }

  @ApplicationScoped
  static final class FinalClass {
    @Async
    void send() {}
  }

  static class Callback {
    @Async
    @PostConstruct
    void send() {}
  }

  static class Initialiser {
    @Async
    @Inject
    void send() {}
  }

  static class Producer {
    @Async
    @Produces
    Future<String> send() {
      return null;
    }
  }

  static class Disposer {
    @Produces
    Locale make() {
      return Locale.ROOT;
    }

    @Async
    void send(@Disposes Locale locale) {}
  }

  static class Typo {
    @Async("reprots")
    void send() {}
  }

  static class JndiTypo {
    @Async("java:app/nothing")
    void send() {}
  }

  static class NoSuchQualifier {
    @Async
    @Lane("middle")
    void send() {}
  }

  static class NameAndQualifierDiffer {
    @Async(value = "reports", qualifier = Mail.class)
    void send() {}
  }

  static class Ambiguous {
    @Async(qualifier = Lane.class)
    void send() {}
  }

  static class NotAQualifier {
    @Async(qualifier = Deprecated.class)
    void send() {}
  }

  static class NoValue {
    @Async("${mail.pool}")
    void send() {}
  }

  static class Unclosed {
    @Async("${mail.pool")
    void send() {}
  }

  static class NoUnit {
    @Async(timeout = "30")
    void send() {}
  }

  static class NoDuration {
    @Async(startTimeout = "soon")
    void send() {}
  }

  static class ZeroTimeout {
    @Async(timeout = "0s")
    void send() {}
  }

  static class NegativeLimit {
    @Async(maxConcurrency = -1)
    void send() {}
  }

  @Stateless
  static class SessionBean {
    @Async
    public void send() {}
  }

  static class WithConcurrency {
    @Async
    @jakarta.enterprise.concurrent.Asynchronous
    void send() {}
  }

  @org.eclipse.microprofile.faulttolerance.Asynchronous
  static class WithFaultTolerance {
    @Async
    Future<String> send() {
      return null;
    }
  }

  static class Mandatory {
    @Async
    @Transactional(Transactional.TxType.MANDATORY)
    void send() {}
  }

  @Transactional(Transactional.TxType.MANDATORY)
  static class MandatoryClass {
    @Asynchronous
    void send() {}
  }

  static class TwoExecutors {
    @Async("reports")
    @AsyncQualified("audit")
    void send() {}
  }

  static class AlsoExcluded {
    @Async
    @Async.Exclude
    void send() {}
  }

  @Interceptor
  @InterceptionTest.Traced
  @Priority(1)
  static class OnInterceptor {
    @Async
    void send() {}
  }

  static class LineBreak {
    @Async("a\nb {0}")
    void send() {}
  }

  static class WatchesRequests {
    @Async
    void send(@Observes @Initialized(RequestScoped.class) Object event) {}
  }

  static class WatchesTheEnd {
    @Async
    void send(@Observes @Destroyed(ApplicationScoped.class) Object event) {}
  }

  static Stream<Arguments> errors() {
    return Stream.of(
        arguments(
            WatchesRequests.class,
            103,
            "an observer of a request context's life",
            "Keep the observer"),
        arguments(WatchesTheEnd.class, 103, "the application's end", "Keep the observer"),
        arguments(ReturnsText.class, 101, "returns String", "Return void, Future"),
        arguments(ReturnsSubtype.class, 101, "returns FutureTask", "Return void, Future"),
        arguments(PrivateMethod.class, 102, "it is private", "Remove 'private'"),
        arguments(StaticMethod.class, 102, "it is static", "Remove 'static'"),
        arguments(FinalMethod.class, 102, "it is final", "Remove 'final'"),
        arguments(FinalUnderClass.class, 102, "it is final", "Remove 'final'."),
        arguments(FinalClass.class, 102, "its class is final", "Remove 'final' from the class"),
        arguments(OnInterceptor.class, 102, "an interceptor or a decorator", "Annotate the bean's"),
        arguments(Callback.class, 103, "a lifecycle callback", "Move the slow work"),
        arguments(Initialiser.class, 103, "an initialiser", "Move the slow work"),
        arguments(Producer.class, 103, "a producer", "Move the slow work"),
        arguments(Disposer.class, 103, "a disposer", "Move the slow work"),
        arguments(
            Typo.class,
            104,
            "'audit', 'crawl', 'default', 'reports'",
            "Correct the name (the nearest is 'reports')"),
        arguments(LineBreak.class, 104, "named 'a\\u000ab {0}'", "Correct the name"),
        arguments(JndiTypo.class, 104, "JNDI name 'java:app/nothing'", "Declare it"),
        arguments(NoSuchQualifier.class, 104, "'@Lane(\"fast\")'", "Declare a producer"),
        arguments(
            NameAndQualifierDiffer.class,
            104,
            "the name 'reports' and @Mail",
            "Declare a producer"),
        arguments(
            Ambiguous.class,
            105,
            "'crawl' from " + Threads.Beans.class.getName(),
            "Give each its own"),
        arguments(
            NotAQualifier.class, 106, "java.lang.Deprecated", "Annotate that type with @Qualifier"),
        arguments(NoValue.class, 107, "'${mail.pool}' has no value", "Set 'mail.pool'"),
        arguments(Unclosed.class, 108, "never closed", "Write ${key}"),
        arguments(
            NoUnit.class,
            108,
            "timeout, '30', has no unit, so it is ambiguous",
            "Write 30s for seconds or 30ms"),
        arguments(
            NoDuration.class,
            108,
            "startTimeout, 'soon', is not a duration",
            "Write a duration such as"),
        arguments(ZeroTimeout.class, 108, "would fail every call", "For no limit, leave it empty"),
        arguments(
            NegativeLimit.class,
            108,
            "maxConcurrency, '-1', is less than 0",
            "Write a whole number"),
        arguments(SessionBean.class, 111, "is an EJB", "Make the class a plain CDI bean"),
        arguments(WithConcurrency.class, 112, "enterprise.concurrent.Asynchronous", "Keep one"),
        arguments(WithFaultTolerance.class, 112, "faulttolerance.Asynchronous", "Keep one"),
        arguments(Mandatory.class, 113, "MANDATORY", "Use plain @Transactional"),
        arguments(MandatoryClass.class, 113, "MANDATORY", "Use plain @Transactional"),
        arguments(TwoExecutors.class, 114, "disagree on the executor", "Keep one"),
        arguments(AlsoExcluded.class, 114, "@Async.Exclude", "Keep one"));
  }

  @ParameterizedTest
  @MethodSource("errors")
  void errorFailsTheDeployment(Class<?> bean, int code, String cause, String fix) {
    assertThat(app.failToStart(bean, Threads.Beans.class))
        .contains(
            "found 1 error:",
            heading(code, bean),
            cause,
            "Fix: " + fix,
            ".send(MistakesTest.java:");
  }

  @Test
  void onlyACallbackAtTheEndIsToldThatLateCallsAreRefused() {
    assertThat(app.failToStart(Disposer.class)).contains("refused once the application stops");
    assertThat(app.failToStart(Callback.class)).doesNotContain("refused");
  }

  @Async
  static class HasGetter {
    int send() {
      return 0;
    }
  }

  @RequestScoped
  static class PerRequest {
    @Async
    void send() {}
  }

  @ConversationScoped
  static class PerConversation implements Serializable {
    private static final long serialVersionUID = 1L;

    @Async
    void send() {}
  }

  static class CleansUp {
    @Async
    void send() {}

    @PreDestroy
    void close() {}
  }

  static class TakesRequest {
    @Async
    void send(HttpServletRequest request) {}
  }

  static class TakesPart {
    @Async
    void send(Part upload) {}
  }

  static class TakesEntityManager {
    @Async
    void send(EntityManager entities) {}
  }

  @Async(afterCommit = true)
  static class DropsAfterCommit {
    @Async("reports")
    void send() {}
  }

  static class NoTransactions {
    @Async(afterCommit = true)
    void send() {}
  }

  static class HasAttribute {
    @Asynchronous
    @TransactionAttribute
    void send() {}
  }

  static class HasContext {
    SessionContext context;

    @Asynchronous
    void send() {}
  }

  static class HasEntityManager {
    EntityManager entities;

    @Asynchronous
    void send() {}

    @Asynchronous
    @Transactional
    void fine() {}
  }

  @Dependent
  static class Connection {
    @PreDestroy
    void close() {}
  }

  static class HoldsAConnection {
    @Inject Connection connection;

    @Async
    void send() {}
  }

  static class GetsAConnection {
    @Async
    void send(@Observes Locale event, Connection connection) {}
  }

  @Singleton
  static class LooksItselfUp {
    @Inject Instance<LooksItselfUp> self;

    @Async
    void send() {}
  }

  static class WatchesFailures {
    @Async
    void send(@Observes AsyncFailure failure) {}
  }

  static Stream<Arguments> warnings() {
    return Stream.of(
        arguments(HoldsAConnection.class, 202, "or injects such a bean", "Move the method"),
        arguments(GetsAConnection.class, 203, "Connection parameter is destroyed", "Inject that"),
        arguments(LooksItselfUp.class, 211, "looks itself up", "Make the bean @ApplicationScoped"),
        arguments(
            WatchesFailures.class,
            212,
            "markHandled() comes too late",
            "Keep the observer synchronous"),
        arguments(
            HasGetter.class, 201, "returns int, so it stays synchronous", "Mark it @Async.Exclude"),
        arguments(PerRequest.class, 202, "@RequestScoped", "Move the method"),
        arguments(PerConversation.class, 202, "@ConversationScoped", "Move the method"),
        arguments(CleansUp.class, 202, "@Dependent with a @PreDestroy", "Move the method"),
        arguments(TakesRequest.class, 203, "HttpServletRequest parameter", "Read what is needed"),
        arguments(TakesPart.class, 203, "Part parameter", "Read what is needed"),
        arguments(TakesEntityManager.class, 203, "EntityManager parameter", "Read what is needed"),
        arguments(
            DropsAfterCommit.class, 204, "does not wait for the commit", "Add afterCommit = true"),
        arguments(
            NoTransactions.class, 205, "no transaction manager", "Provide a TransactionManager"),
        arguments(HasAttribute.class, 206, "@TransactionAttribute", "Use @Transactional"),
        arguments(HasContext.class, 206, "SessionContext", "Inject SecurityContext"),
        arguments(HasEntityManager.class, 206, "EntityManager", "Add @Transactional"));
  }

  @ParameterizedTest
  @MethodSource("warnings")
  void warningIsLoggedAndFailsAStrictDeployment(Class<?> bean, int code, String cause, String fix) {
    String[] expected = {heading(code, bean), cause, "Fix: " + fix};
    app.start(bean, Threads.Beans.class, Connection.class).close();

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("found 1 warning:")
        .contains(expected);
    assertThat(app.set("strict", "true").failToStart(bean, Threads.Beans.class, Connection.class))
        .contains("cdi-async.strict")
        .contains(expected);
  }

  private static String heading(int code, Class<?> bean) {
    return "CDIASYNC-" + code + " " + bean.getName() + ".send(";
  }

  static class UsesFinalMethod {
    @Inject FinalMethod bean;
  }

  static class UsesFinalClass {
    @Inject FinalClass bean;
  }

  static class TwoMistakes {
    @Async(value = "nowhere", timeout = "3")
    private String send() {
      return "";
    }
  }

  @Test
  void oneReportListsEverything() {
    app.set("shutdown-timeout", "20").set("strikt", "true");

    assertThat(
            app.failToStart(
                TwoMistakes.class, FinalMethod.class, UsesFinalMethod.class, PerRequest.class))
        .contains("6 errors and 2 warnings")
        .containsSubsequence(
            "CDIASYNC-101",
            "CDIASYNC-102",
            "CDIASYNC-102",
            "CDIASYNC-104",
            "CDIASYNC-108",
            "CDIASYNC-109",
            "CDIASYNC-202",
            "CDIASYNC-207");
  }

  @Test
  void finalClassDoesNotHideTheOtherMistakes() {
    assertThat(
            app.failToStart(FinalClass.class, UsesFinalClass.class, Typo.class, ReturnsText.class))
        .contains(
            heading(101, ReturnsText.class),
            heading(102, FinalClass.class),
            heading(104, Typo.class),
            "A final class forced this report before other extensions' executors were known.");
  }

  @Test
  void reportHasNoCaveatUnlessItIsEarlyAndMissesAnExecutor() {
    assertThat(app.failToStart(FinalClass.class, UsesFinalClass.class)).doesNotContain("forced");
    assertThat(app.failToStart(Typo.class)).doesNotContain("forced", "not yet bound");
  }

  @Alternative
  static class Disabled {
    @Async("nowhere")
    String send() {
      return "";
    }
  }

  @Stateless
  static class RealEjb {
    @Asynchronous
    public Future<String> send() {
      return here();
    }
  }

  @Test
  void classesThatAreNotOursToRunAreLeftAlone() {
    app.set("strict", "true").start(Disabled.class, RealEjb.class);

    assertThat(resultOf(app.get(RealEjb.class).send())).isEqualTo(Work.thread());
  }

  public static class Made {
    @Async
    public void send() {}
  }

  static class WithNew {
    @Produces
    Made make() {
      return new Made();
    }
  }

  static class WithFactory {
    @Produces
    Made make(InterceptionFactory<Made> factory) {
      return factory.createInterceptedInstance(new Made());
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {WithNew.class, WithFactory.class})
  void annotationThatAProducedObjectIgnoresIsAWarning(Class<?> producer) {
    app.start(producer);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains(heading(211, Made.class), "@AsyncQualified");
  }

  static class FromElsewhere extends OtherPackage {}

  @Test
  void packagePrivateMethodOfAnotherPackageIsAnError() {
    assertThat(app.failToStart(FromElsewhere.class))
        .contains(heading(102, FromElsewhere.class), "Make it protected or public");
  }
}
