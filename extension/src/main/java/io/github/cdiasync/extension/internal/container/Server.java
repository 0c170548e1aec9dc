package io.github.cdiasync.extension.internal.container;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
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

/** A Jakarta EE server, as far as the specifications go. A subclass knows one product. */
class Server implements Platform {
  private final Lazy<ManagedThreadFactory> threads =
      resource(ManagedThreadFactory.class, ServerNames.THREAD_FACTORY);
  private final Lazy<ContextService> contexts =
      resource(ContextService.class, ServerNames.CONTEXT_SERVICE);

  /** Empty if there is no server. Warns if there is one that has no subclass here. */
  static Optional<Platform> detect(Report report) {
    Optional<Executor> executor = ServerNames.EXECUTOR.lookUp(Executor.class);
    if (executor.isEmpty()) {
      return Optional.empty();
    }
    if (GlassFish.isPresent()) {
      return Optional.of(Payara.hasItsApi() ? new Payara() : new GlassFish());
    }
    if (WildFly.isPresent()) {
      return Optional.of(new WildFly());
    }
    report.add(
        Code.UNKNOWN_RUNTIME,
        Subject.of("the server of " + executor.get().getClass().getName()),
        "cdi-async does not know it, finds its resources only by their standard JNDI names, and"
            + " checks only that calls reach another thread and have their own request contexts."
            + " Untested are transactions, session beans, durable calls, EARs and undeployment",
        "Use a server that the manual lists, or test your asynchronous methods on this one and"
            + " suppress this warning");
    return Optional.of(new Server());
  }

  private static <T> Lazy<T> resource(Class<T> type, ServerNames names) {
    String description = "the server's default " + type.getSimpleName();
    return new Lazy<>(
        description,
        () ->
            names
                .lookUp(type)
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
    return ServerNames.EXECUTOR.lookUp(Executor.class);
  }

  @Override
  public List<String> jndiNamesFor(String executorName) {
    return List.of("concurrent/" + executorName);
  }

  @Override
  public boolean bindsAtStart(String jndiName) {
    return false;
  }

  /** A server may validate an EAR as a whole, on a thread that is in none of its modules. */
  @Override
  public boolean bindsModuleByModule() {
    return Jndi.lookUp("java:module/ModuleName").isEmpty();
  }

  @Override
  public boolean hidesUntilFirstUse(String jndiName) {
    return (jndiName.startsWith("java:comp/") || jndiName.startsWith("java:module/"))
        && bindsModuleByModule();
  }

  @Override
  public Snapshot captureContext() {
    return contexts.get().currentContextExecutor()::execute;
  }

  @Override
  public boolean carriesProvidedContext() {
    return true;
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
