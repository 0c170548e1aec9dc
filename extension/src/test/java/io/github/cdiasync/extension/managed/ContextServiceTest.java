package io.github.cdiasync.extension.managed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedTask;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContextServiceTest extends WithProviders {
  private ContextService contexts;

  interface Question extends Serializable {
    String ask() throws IOException;
  }

  record WhoAmI() implements Question, Supplier<String> {
    @Override
    public String ask() throws IOException {
      throw new IOException(Tenant.get());
    }

    @Override
    public String get() {
      return Tenant.get();
    }

    @Override
    public String toString() {
      return Tenant.get();
    }
  }

  @BeforeEach
  void start() {
    contexts = oneThread().getContextService();
    Tenant.set("maker");
  }

  @Test
  void eachWrapperAppliesTheContextAndUndoesIt() throws Exception {
    List<String> seen = new ArrayList<>();
    Callable<String> callable = contexts.contextualCallable(Tenant::get);
    Supplier<String> supplier = contexts.contextualSupplier(Tenant::get);
    Function<String, String> function = contexts.contextualFunction(a -> a + Tenant.get());
    BiFunction<String, String, String> biFunction =
        contexts.contextualFunction((a, b) -> a + b + Tenant.get());
    Runnable runnable = contexts.contextualRunnable(() -> seen.add(Tenant.get()));
    Consumer<String> consumer = contexts.contextualConsumer(a -> seen.add(a + Tenant.get()));
    BiConsumer<String, String> biConsumer =
        contexts.contextualConsumer((a, b) -> seen.add(a + b + Tenant.get()));
    Executor executor = contexts.currentContextExecutor();
    Tenant.set("user");

    seen.addAll(
        List.of(callable.call(), supplier.get(), function.apply("a"), biFunction.apply("a", "b")));
    runnable.run();
    consumer.accept("a");
    biConsumer.accept("a", "b");
    executor.execute(() -> seen.add(Tenant.get()));

    assertThat(seen)
        .containsExactly(
            "maker", "maker", "amaker", "abmaker", "maker", "amaker", "abmaker", "maker");
    assertThat(Tenant.get()).isEqualTo("user");

    List<Runnable> again =
        List.of(
            () -> contexts.contextualCallable(callable),
            () -> contexts.contextualSupplier(supplier),
            () -> contexts.contextualFunction(function),
            () -> contexts.contextualFunction(biFunction),
            () -> contexts.contextualRunnable(runnable),
            () -> contexts.contextualConsumer(consumer),
            () -> contexts.contextualConsumer(biConsumer),
            () -> executor.execute(runnable),
            () ->
                contexts.contextualRunnable(
                    contexts.createContextualProxy(() -> {}, Runnable.class)));
    assertThat(again)
        .allSatisfy(wrap -> assertThatIllegalArgumentException().isThrownBy(wrap::run));
  }

  @Test
  void aProxyRunsInterfaceMethodsInContextAndObjectsMethodsOutside() {
    Object proxy = contexts.createContextualProxy(new WhoAmI(), Question.class, Supplier.class);
    Tenant.set("user");

    assertThat(((Supplier<?>) proxy).get()).isEqualTo("maker");
    assertThatThrownBy(((Question) proxy)::ask).isInstanceOf(IOException.class).hasMessage("maker");
    assertThat(proxy).hasToString("user");
    assertThat(List.of(proxy).indexOf(proxy)).isZero();
    assertThat(contexts.getExecutionProperties(proxy)).isNull();
  }

  @Test
  void aProxyKeepsItsPropertiesAndContextThroughSerialisation() throws Exception {
    Question proxy =
        contexts.createContextualProxy(new WhoAmI(), Map.of("branch", "/north"), Question.class);
    contexts.getExecutionProperties(proxy).clear();
    Tenant.set("user");

    Question read = Copies.of(proxy);

    assertThatThrownBy(read::ask).hasMessage("maker/north");
    assertThat(contexts.getExecutionProperties(read)).isEqualTo(Map.of("branch", "/north"));
  }

  @Test
  void aProxyWhoseContextIsNotSerializableWorksUntilItIsWritten() {
    Tenant.set(Tenant.NOT_SERIALIZABLE);
    Question proxy = contexts.createContextualProxy(new WhoAmI(), Question.class);
    Tenant.set("user");

    assertThatThrownBy(proxy::ask).hasMessage(Tenant.NOT_SERIALIZABLE);
    assertThatThrownBy(() -> Copies.of(proxy))
        .isInstanceOf(NotSerializableException.class)
        .hasMessageContaining(Tenant.class.getName());
  }

  @Test
  void badArgumentsAreRefused() {
    List<Runnable> mistakes =
        List.of(
            () -> contexts.createContextualProxy(new WhoAmI(), (Class<Question>) null),
            () -> contexts.createContextualProxy(new WhoAmI(), (Class<?>[]) null),
            () -> contexts.createContextualProxy(null, Question.class),
            () -> contexts.createContextualProxy(new WhoAmI(), Question.class, Runnable.class),
            () -> contexts.createContextualProxy(new WhoAmI(), WhoAmI.class),
            () ->
                contexts.createContextualProxy(
                    new WhoAmI(), Map.of(ManagedTask.TRANSACTION, "yes"), Question.class),
            () -> contexts.getExecutionProperties(new WhoAmI()),
            () -> contexts.getExecutionProperties(null));

    assertThat(mistakes)
        .allSatisfy(one -> assertThatIllegalArgumentException().isThrownBy(one::run));
  }

  /** By reflection, since the interface has these methods only from 3.1 on. */
  @ParameterizedTest
  @ValueSource(classes = {Flow.Subscriber.class, Flow.Processor.class})
  void aSubscriberGetsItsSignalsInContext(Class<?> type) throws Exception {
    List<String> seen = new ArrayList<>();
    Object plain =
        Proxy.newProxyInstance(
            loader,
            new Class<?>[] {type},
            (proxy, method, given) -> seen.add(method.getName() + " " + Tenant.get()));
    Method wrap = contexts.getClass().getMethod("contextual" + type.getSimpleName(), type);
    wrap.setAccessible(true);
    Flow.Subscriber<?> wrapped = (Flow.Subscriber<?>) wrap.invoke(contexts, plain);
    Tenant.set("user");

    wrapped.onSubscribe(null);
    wrapped.onNext(null);
    wrapped.onError(new IOException());
    wrapped.onComplete();

    assertThat(seen)
        .containsExactly("onSubscribe maker", "onNext maker", "onError maker", "onComplete maker");
    if (wrapped instanceof Flow.Processor<?, ?> processor) {
      processor.subscribe(null);
      assertThat(seen).endsWith("subscribe maker");
    }
  }
}
