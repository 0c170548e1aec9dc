package io.github.cdiasync.extension.internal.selfcalls;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.selfcalls.SelfCall.Obstacle;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class SelfCallDetectorTest {

  static class Plain {
    static int lineOfCall;

    @Async
    void send() {}

    void order() {
      lineOfCall = new Throwable().getStackTrace()[0].getLineNumber() + 1;
      send();
    }
  }

  @Test
  void namesBothMethodsAndTheLine() throws Exception {
    new Plain().order();

    assertThat(find(Plain.class))
        .singleElement()
        .satisfies(
            call -> {
              assertThat(call.callee()).isEqualTo(Plain.class.getDeclaredMethod("send"));
              assertThat(call.obstacle()).isEqualTo(Obstacle.NOT_WOVEN);
              assertThat(call.caller())
                  .hasToString(
                      "%s.order(SelfCallDetectorTest.java:%d)",
                      Plain.class.getName(), Plain.lineOfCall);
            });
  }

  static class EveryWay {
    private final EveryWay alias = this;

    @Async
    void send(long id, String text) {
      if (id > 0) {
        send(id - 1, text);
      }
    }

    @Async
    void ping() {}

    void branchingArguments(boolean flag) {
      send(flag ? 1L : 2L, flag ? "a" : String.valueOf(flag));
    }

    Supplier<Runnable> lambdaInLambda() {
      return () -> () -> send(0, "");
    }

    Runnable reference() {
      return this::ping;
    }

    Runnable capturedAlias(double wide) {
      EveryWay me = this;
      return () -> me.send((long) wide, "");
    }

    void cast() {
      Object me = this;
      ((EveryWay) me).ping();
    }

    void finalField() {
      alias.ping();
    }

    void onOnePath(EveryWay other) {
      (other == null ? this : other).ping();
    }

    void inCatch(Runnable risky) {
      try {
        risky.run();
      } catch (RuntimeException e) {
        ping();
      }
    }

    void handsItselfOver() {
      helper(1L, this);
      new Task(this).staticNested();
    }

    private static void helper(long wide, EveryWay bean) {
      bean.send(wide, "");
    }

    Object anonymousClass() {
      return new Runnable() {
        @Override
        public void run() {
          ping();
        }
      };
    }

    class Inner {
      void inner() {
        ping();
      }

      class Deeper {
        void deeper() {
          ping();
        }
      }
    }

    record Task(EveryWay bean) {
      void staticNested() {
        bean.ping();
      }
    }
  }

  @Test
  void followsThisWhereverItGoesInsideTheClass() {
    assertThat(callers(EveryWay.class))
        .containsExactlyInAnyOrder(
            "send",
            "branchingArguments",
            "lambdaInLambda",
            "reference",
            "capturedAlias",
            "cast",
            "finalField",
            "onOnePath",
            "inCatch",
            "helper",
            "run",
            "inner",
            "deeper",
            "staticNested");
  }

  static class Blameless {
    Blameless injected = this;

    @Async
    void send(Blameless argument) {}

    void send(String overload) {}

    void others(Blameless other, Supplier<Blameless> lookup) {
      injected.send(this);
      other.send(this);
      lookup.get().send(this);
      new Blameless().send(this);
      send("synchronous overload");
      List.of(this).forEach(injected::send);
      List.of(this).forEach(bean -> other.send(bean == null ? this : bean));
    }

    void reassigned(Blameless other) {
      Blameless target = this;
      target.send("synchronous overload");
      target = other;
      target.send(this);
    }

    static void fromStatic(Blameless bean) {
      bean.send(bean);
    }

    Object subclassCallsItself() {
      return new Blameless() {
        @Override
        void send(String overload) {
          send(injected);
        }
      };
    }
  }

  @Test
  void blamesNoCallOnAnotherReference() {
    assertThat(find(Blameless.class)).isEmpty();
  }

  interface Handler<T> {
    Future<?> handle(T item);

    default void inInterface(T item) {
      handle(item);
    }
  }

  abstract static class Base<T> implements Handler<T> {
    @Override
    public Future<?> handle(T item) {
      return null;
    }

    void inSuperclass(T item) {
      handle(item);
    }

    void replaced(T item) {
      handle(item);
    }

    void extended(T item) {
      handle(item);
    }

    void callsItsOwnPrivateMethod() {
      hidden();
    }

    private void hidden() {}
  }

  static class Derived extends Base<String> {
    @Async
    @Override
    public CompletableFuture<?> handle(String item) {
      super.handle(item);
      return CompletableFuture.runAsync(() -> super.handle(item));
    }

    @Async
    void hidden() {}

    @Override
    void replaced(String item) {}

    @Override
    void extended(String item) {
      super.extended(item.strip());
    }
  }

  @Test
  void seesInheritedCodeButNotBridgesSuperCallsOrReplacedMethods() {
    assertThat(callers(Derived.class))
        .containsExactlyInAnyOrder("inSuperclass", "extended", "inInterface");
  }

  @Test
  void knowsAMethodByItsBridgesToo() {
    assertThat(read(Derived.class).asynchronousKeys())
        .containsExactlyInAnyOrder(
            "handle(Ljava/lang/String;)", "handle(Ljava/lang/Object;)", "hidden()");
  }

  static class Sender {
    @Async
    void send(String text) {}
  }

  static class BeyondWeaving extends Sender {
    final Runnable later = () -> send("not during construction");

    BeyondWeaving() {
      prepare();
    }

    private void prepare() {
      send("early");
    }

    void send(int overload) {
      super.send("skips the interceptors");
    }

    @SuppressWarnings("serial")
    Consumer<String> serializable() {
      return (Consumer<String> & Serializable) this::send;
    }
  }

  @Test
  void tellsApartWhatWeavingCannotCure() {
    assertThat(find(BeyondWeaving.class))
        .extracting(call -> call.caller().getMethodName() + " " + call.obstacle())
        .containsExactlyInAnyOrder(
            "<init> NOT_WOVEN",
            "prepare IN_CONSTRUCTOR",
            "send THROUGH_SUPER",
            "serializable SERIALIZABLE_REFERENCE");
  }

  @Test
  void readsClassFilesOfAFutureJava() throws Exception {
    Class<?> bean =
        withClassFile(
            bytes -> {
              bytes[7] = 120;
              return bytes;
            });

    assertThat(callers(bean)).containsExactly("order");
  }

  @Test
  void passesOverAMissingOrDamagedClassFile() throws Exception {
    assertThat(find(withClassFile(bytes -> null))).isEmpty();
    assertThat(find(withClassFile(bytes -> new byte[0]))).isEmpty();
    assertThat(find(withClassFile(bytes -> Arrays.copyOf(bytes, bytes.length / 2)))).isEmpty();

    Random random = new Random(5);
    for (int round = 0; round < 300; round++) {
      Class<?> bean =
          withClassFile(
              bytes -> {
                bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(4));
                return bytes;
              });
      assertThat(find(bean)).hasSizeLessThan(2);
    }
  }

  /** {@link Plain}, from a class loader that serves its class file altered. */
  private static Class<?> withClassFile(UnaryOperator<byte[]> alter) throws IOException {
    String file = Plain.class.getName().replace('.', '/') + ".class";
    byte[] original;
    try (InputStream in = Plain.class.getClassLoader().getResourceAsStream(file)) {
      original = in.readAllBytes();
    }
    byte[] served = alter.apply(original.clone());
    return new ClassLoader(Plain.class.getClassLoader()) {
      Class<?> define() {
        return defineClass(Plain.class.getName(), original, 0, original.length);
      }

      @Override
      public InputStream getResourceAsStream(String name) {
        return served != null && name.equals(file) ? new ByteArrayInputStream(served) : null;
      }
    }.define();
  }

  private static List<String> callers(Class<?> bean) {
    return find(bean).stream().map(call -> call.caller().getMethodName()).toList();
  }

  private static List<SelfCall> find(Class<?> bean) {
    return read(bean).synchronousCalls(false);
  }

  private static BeanCode read(Class<?> bean) {
    List<Method> asynchronous = new ArrayList<>();
    for (Class<?> type = bean; type != null; type = type.getSuperclass()) {
      Arrays.stream(type.getDeclaredMethods())
          .filter(method -> method.isAnnotationPresent(Async.class) && !method.isBridge())
          .forEach(asynchronous::add);
    }
    return new SelfCallDetector().read(bean, asynchronous);
  }
}
