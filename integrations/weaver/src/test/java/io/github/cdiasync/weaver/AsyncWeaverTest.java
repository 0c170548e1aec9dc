package io.github.cdiasync.weaver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.LIST;

import io.github.cdiasync.AsyncQualified;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AnnotatedType;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AsyncWeaverTest {
  /** Takes the annotation of {@code where}. Its {@code call} returns the thread that ran that. */
  private static final String SHOP =
      """
      @Dependent public class Shop implements Callable<Object> {
        %s public Future<Thread> where() { return completedFuture(Thread.currentThread()); }
        public Object call() throws Exception { return where().get(); }
      }
      """;

  private Project project;

  @BeforeEach
  void createProject(@TempDir Path folder) throws IOException {
    project = new Project(folder);
  }

  /** Java 8 has accessor methods in place of nestmates. The last is 25 when the JDK is. */
  static IntStream releases() {
    return IntStream.of(8, 17, Runtime.version().feature()).distinct();
  }

  @ParameterizedTest
  @MethodSource("releases")
  void everyShapeOfCallIsFoundAndThenHops(int release) throws Exception {
    project
        .source(
            "lib.Base",
            """
            public abstract class Base<T> {
              @Async protected Future<Thread> inherited() { return here(); }
              public abstract Future<Thread> generic(T item);
              protected Future<Thread> fromSuperclass(T item) { return generic(item); }
              protected static Future<Thread> here() {
                return completedFuture(Thread.currentThread());
              }
            }
            """)
        .source(
            "app.Api",
            """
            public interface Api {
              @Async Future<Thread> declared();
              default Future<Thread> fromDefault() { return declared(); }
              default Callable<Future<Thread>> referenceInDefault() { return this::declared; }
            }
            """)
        .source(
            "app.Shop",
            """
            @Dependent public class Shop extends lib.Base<String> implements Api, Callable<Object> {
              private final Supplier<Future<Thread>> field = this::declared;
              @Override public Future<Thread> declared() { return here(); }
              @Async @Override public Future<Thread> generic(String item) { return here(); }
              @Async Future<Thread> wide(long a, double b, int... rest) {
                if (a != 1 || b != 2 || rest.length != 2 || rest[1] != 4) throw new Error();
                return here();
              }
              interface Wide { Future<Thread> apply(long a, double b, int[] rest); }
              class Inner { Future<Thread> go() { return inherited(); } }
              public Object call() throws Exception {
                Shop me = this;
                Wide wide = this::wide;
                Function<String, Future<Thread>> first = this::generic, second = me::generic;
                Supplier<Future<Thread>> lambda = () -> me.declared(), across = this::inherited;
                List<Thread> threads = new ArrayList<>();
                for (Future<Thread> future : Arrays.asList(
                    declared(), ((Api) this).declared(), inherited(), wide(1, 2, 3, 4),
                    wide.apply(1, 2, new int[] {3, 4}), first.apply(""), second.apply(""),
                    lambda.get(), across.get(), field.get(), new Inner().go(), fromSuperclass(""),
                    fromDefault(), referenceInDefault().call(),
                    new Object() { final Future<Thread> early = declared(); }.early)) {
                  threads.add(future.get());
                }
                return threads;
              }
            }
            """)
        .compile(release);
    assertThatThrownBy(() -> project.run("app.Shop")).hasMessageContaining("cdi-async-weaver");

    project.weave();

    Thread caller = Thread.currentThread();
    assertThat(project.run("app.Shop")).asInstanceOf(LIST).hasSize(15).doesNotContain(caller);
    assertThat(project.runPlain("app.Shop")).asInstanceOf(LIST).containsOnly(caller);
    assertThat(project.weave()).isEmpty();
  }

  @Test
  void touchesOnlyWhatItMustAndOnlyOnce() throws Exception {
    project
        .source("app.Shop", SHOP.formatted("@Async"))
        .source("app.NoCall", "public class NoCall { @Async void a() { b(); } void b() {} }")
        .source("app.NoAsync", "public class NoAsync { void a() { b(); } void b() {} }")
        .source(
            "app.Ejb",
            """
            @jakarta.ejb.Stateless public class Ejb {
              void a() { b(); }
              @jakarta.ejb.Asynchronous public void b() {}
            }
            """)
        .compile();
    Map<String, String> compiled = project.snapshot();

    assertThat(project.weave()).containsExactly("app.Shop");
    Map<String, String> woven = project.snapshot();
    assertThat(project.weave()).isEmpty();

    assertThat(project.snapshot()).isEqualTo(woven);
    compiled.remove("app.Shop");
    assertThat(woven).containsAllEntriesOf(compiled);
  }

  @Test
  void aClassRecompiledWithoutTheWeaverIsReportedUntilWovenAgain() throws Exception {
    project.source("app.Shop", SHOP.formatted("@Async")).compile().weave();
    project.source("app.Shop", SHOP.formatted("@Async")).compile();

    assertThatThrownBy(() -> project.run("app.Shop")).hasMessageContaining("Shop.java:3");

    project.weave();
    assertThat(project.run("app.Shop")).isNotSameAs(Thread.currentThread());
  }

  @Test
  void aWovenInterfaceIsNotEnoughForAClassCompiledWithoutTheWeaver() throws Exception {
    String shop =
        """
        @Dependent public class Shop implements Api {
          public Future<Thread> where() { return completedFuture(Thread.currentThread()); }
        }
        """;
    project
        .source(
            "app.Api",
            """
            public interface Api extends Callable<Object> {
              @Async Future<Thread> where();
              default Object call() throws Exception { return where().get(); }
            }
            """)
        .source("app.Shop", shop)
        .compile()
        .weave();
    project.source("app.Shop", shop).compile();

    assertThatThrownBy(() -> project.run("app.Shop")).hasMessageContaining("Api.java:3");

    assertThat(project.weave()).containsExactly("app.Shop");
    assertThat(project.run("app.Shop")).isNotSameAs(Thread.currentThread());
  }

  @Test
  void aLaterSubclassGetsMoreOfAWovenClassWoven() throws Exception {
    project
        .source(
            "app.Base",
            """
            public abstract class Base implements Callable<Object> {
              @Async public Future<Thread> run(int n) { return run(""); }
              public Future<Thread> later() { return completedFuture(Thread.currentThread()); }
              private Future<Thread> run(String s) { return null; }
              public Object call() throws Exception {
                IntFunction<Future<Thread>> first = this::run;
                Supplier<Future<Thread>> second = this::later;
                return second.get().get();
              }
            }
            """)
        .source("app.Plain", "@Dependent public class Plain extends Base {}")
        .compile()
        .weave();
    project.source("app.Shop", "@Dependent @Async public class Shop extends Base {}");
    project.settings("").compile();

    assertThat(project.weave()).containsExactly("app.Base");

    project.source(
        "app.Shop",
        """
        @Dependent public class Shop extends Base {
          @Async @Override public Future<Thread> later() { return super.later(); }
        }
        """);
    assertThat(project.compile().weave()).isEmpty();
    assertThat(project.run("app.Shop")).isNotSameAs(Thread.currentThread());
    assertThat(project.run("app.Plain")).isSameAs(Thread.currentThread());
  }

  @Test
  void keepsLineNumbersAndCheckedExceptions() throws Exception {
    project
        .source(
            "app.Shop",
            """
            public class Shop implements Callable<Object> {
              @Async Future<?> fail() throws Exception { throw new java.io.IOException(); }
              Future<?> plain() throws Exception {
                return fail();
              }
              @Async Future<?> outer() throws Exception { return plain(); }
              public Object call() throws Exception {
                Callable<?> reference = this::outer;
                return reference.call();
              }
            }
            """)
        .compile()
        .weave();

    assertThatThrownBy(() -> project.runPlain("app.Shop"))
        .isExactlyInstanceOf(IOException.class)
        .satisfies(
            thrown ->
                assertThat(thrown.getStackTrace())
                    .extracting(frame -> frame.getFileName() + ":" + frame.getLineNumber())
                    .startsWith(
                        "Shop.java:2", "Shop.java:4", "Shop.java:6", "Shop.java:8", "Shop.java:9"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@AsyncQualified",
        "@jakarta.ejb.Asynchronous",
        "@org.springframework.scheduling.annotation.Async",
        "@Composed",
        "@Listed"
      })
  void knowsEveryAnnotationThatTheExtensionDoes(String annotation) throws Exception {
    String kept = "@Retention(RetentionPolicy.RUNTIME) public @interface ";
    project
        .settings("\uFEFFcdi-async.annotations = app.Listed \r")
        .source("org.springframework.scheduling.annotation.Async", kept + "Async {}")
        .source("app.Background", "@Async @Composed " + kept + "Background {}")
        .source("app.Composed", "@Background " + kept + "Composed {}")
        .source("app.Listed", kept + "Listed {}")
        .source("app.Shop", SHOP.formatted(annotation))
        .compile()
        .weave();

    assertThat(project.run("app.Shop")).isNotSameAs(Thread.currentThread());
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-16, app.Marks$Listed",
    "UTF-8, app.Marks.Listed",
    "UTF-8, app.Marks$Listed\u00A0"
  })
  void readsTheSettingsAsTheExtensionDoes(Charset encoding, String name) throws Exception {
    project
        .settings("cdi-async.annotations=" + name, encoding)
        .source(
            "app.Marks",
            "interface Marks { @Retention(RetentionPolicy.RUNTIME) @interface Listed {} }")
        .source("app.Shop", SHOP.formatted("@Marks.Listed"))
        .compile()
        .weave();

    assertThat(project.run("app.Shop")).isNotSameAs(Thread.currentThread());
  }

  public static class Annotating implements Extension {
    void annotate(@Observes ProcessAnnotatedType<? extends Callable<?>> event) {
      event
          .configureAnnotatedType()
          .filterMethods(method -> method.getJavaMember().getName().equals("where"))
          .forEach(method -> method.add(AsyncQualified.Literal.INSTANCE));
    }
  }

  @Test
  void aMethodThatOnlyTheDeploymentMakesAsynchronousIsStillReported() throws Exception {
    assertThat(project.source("app.Shop", SHOP.formatted("")).compile().weave()).isEmpty();

    assertThatThrownBy(() -> project.run("app.Shop", new Annotating()))
        .hasMessageContaining("Shop.java:3");
  }

  @Test
  void callsThatWeavingCannotCureAreStillReported() throws Exception {
    project
        .source("app.Base", "public class Base { @Async public void send() {} }")
        .source(
            "app.Shop",
            """
            @Dependent public class Shop extends Base {
              public Shop() { send(); }
              void viaSuper() { super.send(); }
              Runnable serializable() { return (Runnable & java.io.Serializable) this::send; }
              void cured() { send(); }
            }
            """)
        .compile()
        .weave();

    assertThatThrownBy(() -> project.run("app.Shop"))
        .hasMessageContainingAll("Shop.java:2", "Shop.java:3", "Shop.java:4")
        .hasMessageNotContaining("Shop.java:5");
  }

  public static class MakingWithNew implements Extension {
    <T extends Callable<?>> void replace(
        @Observes ProcessInjectionTarget<T> event, BeanManager beans) {
      AnnotatedType<T> unbound = beans.createAnnotatedType(event.getAnnotatedType().getJavaClass());
      event.setInjectionTarget(
          beans.getInjectionTargetFactory(unbound).createInjectionTarget(null));
    }
  }

  @Test
  void anInstanceThatAFrameworkMakesWithoutInterceptorsIsLogged() throws Exception {
    project.source("app.Shop", SHOP.formatted("@Async")).compile().weave();

    assertThat(logOfASynchronousRun(new MakingWithNew())).containsOnlyOnce("CDIASYNC-210 app.Shop");
  }

  @ParameterizedTest
  @ValueSource(strings = {"List.of(1, 2).forEach(n -> early = where())", "new Inner().go()"})
  void aWovenCallThatRunsDuringConstructionIsLogged(String statement) throws Exception {
    project
        .source(
            "app.Shop",
            """
            @Dependent public class Shop implements Callable<Object> {
              Future<Thread> early;
              class Inner { void go() { early = where(); } }
              public Shop() { %s; other(""); }
              @Async Future<Thread> where() { return completedFuture(Thread.currentThread()); }
              @Async void other() {}
              void other(String wovenInVain) {}
              public Object call() throws Exception {
                return where().get() == Thread.currentThread() ? "not linked" : early.get();
              }
            }
            """
                .formatted(statement))
        .compile()
        .weave();

    assertThat(logOfASynchronousRun())
        .containsOnlyOnce("CDIASYNC-210")
        .contains("app.Shop: where() was called on 'this' during construction");
  }

  @Test
  void aWarningAtRunTimeCanBeSuppressed() throws Exception {
    project
        .settings("cdi-async.suppress=CDIASYNC-210:app.Shop")
        .source(
            "app.Shop",
            """
            @Dependent public class Shop implements Callable<Object> {
              Future<Thread> early;
              public Shop() { List.of(1).forEach(n -> early = where()); }
              @Async Future<Thread> where() { return completedFuture(Thread.currentThread()); }
              public Object call() throws Exception { return early.get(); }
            }
            """)
        .compile()
        .weave();

    assertThat(logOfASynchronousRun()).doesNotContain("CDIASYNC-210");
  }

  private String logOfASynchronousRun(Extension... extensions) throws Exception {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    StreamHandler handler = new StreamHandler(log, new SimpleFormatter());
    Logger logger = Logger.getLogger("io.github.cdiasync");
    logger.addHandler(handler);
    try {
      assertThat(project.run("app.Shop", extensions)).isSameAs(Thread.currentThread());
    } finally {
      logger.removeHandler(handler);
      handler.close();
    }
    return log.toString(Charset.defaultCharset());
  }

  /** Weld intercepts the bridge of a bounded type variable, and not that of an unbounded one. */
  @ParameterizedTest
  @ValueSource(strings = {"T", "T extends CharSequence"})
  void aCallThroughABridgeIsOneCall(String variable) throws Exception {
    project
        .source(
            "app.Base",
            """
            public abstract class Base<%s> {
              public abstract Future<Thread> where(T item);
              Future<Thread> throughBridge(T item) { return where(item); }
            }
            """
                .formatted(variable))
        .source(
            "app.Counter",
            """
            @AsyncQualified @Interceptor @jakarta.annotation.Priority(1)
            public class Counter {
              static final List<Object> calls = new CopyOnWriteArrayList<>();
              @AroundInvoke Object count(InvocationContext c) throws Exception {
                calls.add(c.getParameters()[0]);
                return c.proceed();
              }
            }
            """)
        .source(
            "app.Shop",
            """
            @Dependent public class Shop extends Base<String> implements Callable<Object> {
              @Async @Override public CompletableFuture<Thread> where(String item) {
                return completedFuture(Thread.currentThread());
              }
              public Object call() throws Exception {
                Thread caller = Thread.currentThread();
                return List.of(
                    throughBridge("bridged").get() != caller, where("direct").get() != caller,
                    Counter.calls);
              }
            }
            """)
        .compile()
        .weave();

    assertThat(project.run("app.Shop"))
        .isEqualTo(List.of(true, true, List.of("bridged", "direct")));
  }

  @Test
  void aCallWovenInVainMeetsNoInterceptor() throws Exception {
    project
        .source(
            "app.Marked",
            "@InterceptorBinding @Retention(RetentionPolicy.RUNTIME) public @interface Marked {}")
        .source(
            "app.Marking",
            """
            @Marked @Interceptor @jakarta.annotation.Priority(2000) public class Marking {
              @AroundInvoke Object mark(InvocationContext c) { return completedFuture("marked"); }
            }
            """)
        .source(
            "app.Shop",
            """
            @Async @Dependent public class Shop implements Callable<Object> {
              @Marked public Future<String> included() { return completedFuture("plain"); }
              @Marked @Async.Exclude
              public Future<String> excluded() { return completedFuture("plain"); }
              @Async.Exclude public Object call() throws Exception {
                return Arrays.asList(included().get(), excluded().get());
              }
            }
            """)
        .compile()
        .weave();

    assertThat(project.run("app.Shop")).isEqualTo(List.of("marked", "plain"));
  }
}
