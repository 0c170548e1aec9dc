package io.github.cdiasync.extension.internal.server;

import io.github.cdiasync.extension.internal.support.Jndi;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.context.Snapshot;
import jakarta.enterprise.concurrent.ContextService;
import jakarta.enterprise.concurrent.ManagedThreadFactory;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A Jakarta EE server. Each default resource is looked up by its standard name and by WildFly's and
 * Payara's own, since {@code java:comp} is not there while an EAR deploys.
 */
final class Server implements Platform {
  private static final String WILDFLY = "java:jboss/ee/concurrency/";
  private static final String PAYARA = "concurrent/__default";

  private final boolean payara = Jndi.lookUp(PAYARA + "ManagedExecutorService").isPresent();
  private final Lazy<ManagedThreadFactory> threads =
      resource(ManagedThreadFactory.class, "factory", "ManagedThreadFactory");
  private final Lazy<ContextService> contexts =
      resource(ContextService.class, "context", "ContextService");

  static Optional<Platform> detect() {
    Server server = new Server();
    return server.defaultExecutor().map(found -> server);
  }

  private static <T> Optional<T> lookUp(Class<T> type, String wildFlyKind, String kind) {
    return Jndi.first(
        type, "java:comp/Default" + kind, WILDFLY + wildFlyKind + "/default", PAYARA + kind);
  }

  private static <T> Lazy<T> resource(Class<T> type, String wildFlyKind, String kind) {
    String description = "the server's default " + kind;
    return new Lazy<>(
        description,
        () ->
            lookUp(type, wildFlyKind, kind)
                .orElseThrow(() -> new IllegalStateException(description + " is not in JNDI")));
  }

  @Override
  public boolean isStandalone() {
    return false;
  }

  @Override
  public ThreadFactory factory(String role) {
    return new NamedThreads(role, threads.get());
  }

  /** The library starts no thread that the server does not manage. */
  @Override
  public Optional<ThreadFactory> virtualFactory(String role) {
    return Optional.empty();
  }

  @Override
  public Optional<Executor> defaultExecutor() {
    return lookUp(Executor.class, "executor", "ManagedExecutorService");
  }

  @Override
  public List<String> jndiNamesFor(String executorName) {
    return List.of(WILDFLY + "executor/" + executorName, "concurrent/" + executorName);
  }

  /** Payara binds a WAR's names that late, unless the WAR happens to have an EJB. */
  @Override
  public boolean bindsAtStart(String jndiName) {
    return payara && jndiName.startsWith("java:");
  }

  /** WildFly validates an EAR as a whole, and may start its modules in order after that. */
  @Override
  public boolean bindsModuleByModule() {
    return isInWildFlyEar();
  }

  @Override
  public boolean hidesUntilFirstUse(String jndiName) {
    return (jndiName.startsWith("java:comp/") || jndiName.startsWith("java:module/"))
        && isInWildFlyEar();
  }

  /** While it validates an EAR, the thread is in none of the modules. */
  private boolean isInWildFlyEar() {
    return !payara && Jndi.lookUp("java:module/ModuleName").isEmpty();
  }

  @Override
  public Snapshot captureContext() {
    return contexts.get().currentContextExecutor()::execute;
  }

  /** Payara's default context service carries only its built-in types. */
  @Override
  public boolean carriesProvidedContext() {
    return !payara;
  }

  @Override
  public Optional<Object> contextService() {
    return Optional.of(contexts.get());
  }

  /** A thread that is not the application's, such as the common pool's, has a useless loader. */
  @Override
  public UnaryOperator<@Nullable ClassLoader> loaders(Class<?> beanClass) {
    return callers -> Reflection.sees(callers, beanClass) ? callers : beanClass.getClassLoader();
  }
}
