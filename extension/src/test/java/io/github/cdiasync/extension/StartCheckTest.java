package io.github.cdiasync.extension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.cdiasync.extension.internal.spi.Setup;
import io.github.cdiasync.extension.support.App;
import io.github.cdiasync.extension.support.Waiting;
import io.github.cdiasync.extension.support.Work;
import io.github.cdiasync.internal.interceptor.AsyncInterceptor;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.context.spi.Context;
import jakarta.enterprise.context.spi.Contextual;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import java.lang.annotation.Annotation;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import javax.naming.NameNotFoundException;
import javax.naming.spi.InitialContextFactory;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The trial calls on a container or a server that has no adapter. Weld plays both. */
class StartCheckTest {
  private static final Map<String, Object> NAMES = new HashMap<>();

  @RegisterExtension final App app = new App();

  @AfterEach
  void endTheServer() {
    app.close();
    System.clearProperty(javax.naming.Context.INITIAL_CONTEXT_FACTORY);
  }

  @Test
  void containerOnWhichCallsWorkStartsAndLogsWhatIsUntested() {
    try (WeldContainer container = unknownContainer().initialize()) {
      assertThat(Waiting.resultOf(container.select(Work.class).get().supply(Work::thread)))
          .startsWith("cdi-async-default-");
    }

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-225", "Untested are retries");
  }

  @Test
  void containerThatDoesNotInterceptIsRefused() {
    assertThatThrownBy(unknownContainer().addExtension(new NoInterceptor())::initialize)
        .hasMessageContainingAll("CDIASYNC-126", "does not apply the interceptor");
  }

  @Test
  void containerThatSharesRequestsIsRefused() {
    assertThatThrownBy(unknownContainer().addExtension(new OneRequest())::initialize)
        .hasMessageContainingAll("CDIASYNC-126", "request-scoped instance of another");
  }

  @Test
  void adviceForSharedRequestsWorks() {
    Map<String, String> settings = Map.of("cdi-async.request-context", "false");
    Extension setup =
        new Extension() {
          void on(@Observes Setup event) {
            event.settings().putAll(settings);
          }
        };

    unknownContainer().addExtension(new OneRequest()).addExtension(setup).initialize().close();

    assertThat(app.logs.warnings()).singleElement().asString().contains("CDIASYNC-225");
  }

  @Test
  void serverOnWhichCallsWorkStartsAndCountsNoTrialCall() {
    unknownServer(task -> new Thread(task).start());

    app.start(Work.class);

    assertThat(app.logs.warnings())
        .singleElement()
        .asString()
        .contains("CDIASYNC-225", "Untested are transactions");
    assertThat(app.stats().submitted()).isZero();
  }

  @Test
  void serverThatRunsCallsOnTheCallerIsRefused() {
    unknownServer(Runnable::run);

    assertThat(app.failToStart(Work.class)).contains("CDIASYNC-126", "on the caller's thread");
  }

  @Test
  void serverWhoseExecutorIsNotReadyStartsUnchecked() {
    unknownServer(
        task -> {
          throw new RejectedExecutionException("not yet");
        });

    app.start(Work.class);

    assertThat(app.logs.warnings())
        .anyMatch(line -> line.contains("trial calls could not be made"));
  }

  private static Weld unknownContainer() {
    return new Weld(UUID.randomUUID().toString())
        .disableDiscovery()
        .skipShutdownHook()
        .addExtension(new Disguise())
        .addBeanClass(Work.class);
  }

  private static void unknownServer(Executor executor) {
    NAMES.put("java:comp/DefaultManagedExecutorService", executor);
    NAMES.put(
        "java:comp/DefaultContextService",
        proxy(ContextService.class, (self, method, arguments) -> (Executor) Runnable::run));
    NAMES.put(
        "java:comp/DefaultManagedThreadFactory",
        proxy(
            ManagedThreadFactory.class,
            (self, method, arguments) -> new Thread((Runnable) arguments[0])));
    System.setProperty(javax.naming.Context.INITIAL_CONTEXT_FACTORY, Names.class.getName());
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(
            StartCheckTest.class.getClassLoader(), new Class<?>[] {type}, handler));
  }

  public static class Names implements InitialContextFactory {
    @Override
    public javax.naming.Context getInitialContext(Hashtable<?, ?> environment) {
      return proxy(
          javax.naming.Context.class,
          (self, method, arguments) ->
              Optional.ofNullable(NAMES.get(String.valueOf(arguments[0])))
                  .orElseThrow(NameNotFoundException::new));
    }
  }

  public static class Disguise extends AsyncExtension {
    @Override
    void begin(@Observes BeforeBeanDiscovery event, BeanManager beanManager) {
      super.begin(event, UnknownRuntimeTest.forwardingTo(beanManager, Map.of()));
    }
  }

  public static class NoInterceptor implements Extension {
    void veto(@Observes ProcessAnnotatedType<AsyncInterceptor> event) {
      event.veto();
    }
  }

  /** A request context that is active on every thread, and never ends. */
  public static class OneRequest implements Extension {
    void add(@Observes AfterBeanDiscovery discovery) {
      discovery.addContext(new Everywhere());
    }
  }

  private static class Everywhere implements Context {
    private final Map<Contextual<?>, Object> instances = new ConcurrentHashMap<>();

    @Override
    public Class<? extends Annotation> getScope() {
      return RequestScoped.class;
    }

    @Override
    public <T> T get(Contextual<T> bean, CreationalContext<T> creation) {
      instances.computeIfAbsent(bean, first -> bean.create(creation));
      return get(bean);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T get(Contextual<T> bean) {
      return (T) instances.get(bean);
    }

    @Override
    public boolean isActive() {
      return true;
    }
  }
}
