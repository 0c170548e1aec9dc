package io.github.cdiasync.it.control.apart;

import static java.lang.annotation.ElementType.METHOD;
import static java.lang.annotation.ElementType.TYPE;
import static java.lang.annotation.RetentionPolicy.RUNTIME;

import io.github.cdiasync.it.control.Resources;
import jakarta.annotation.Priority;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.SessionScoped;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Stereotype;
import jakarta.enterprise.inject.UnproxyableResolutionException;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.interceptor.AroundInvoke;
import jakarta.interceptor.Interceptor;
import jakarta.interceptor.InterceptorBinding;
import jakarta.interceptor.InvocationContext;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.Transactional;
import jakarta.transaction.Transactional.TxType;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.NotSerializableException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.annotation.Retention;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;

/** Uses {@code Transactional} in many ways, knows nothing of cdi-async, and tells what it saw. */
@ApplicationScoped
public class OwnTransactions {
  public interface Runner {
    Object run(Callable<?> work) throws Exception;
  }

  @Stereotype
  @Transactional(value = TxType.REQUIRES_NEW, rollbackOn = IOException.class)
  @Retention(RUNTIME)
  @Target(TYPE)
  @interface Service {}

  @InterceptorBinding
  @Retention(RUNTIME)
  @Target({TYPE, METHOD})
  @interface Watched {}

  @ApplicationScoped
  static class Plain implements Runner {
    @Override
    @Watched
    @Transactional(dontRollbackOn = IllegalArgumentException.class)
    public Object run(Callable<?> work) throws Exception {
      return work.call();
    }
  }

  @Service
  @ApplicationScoped
  static class Stereotyped implements Runner {
    @Override
    public Object run(Callable<?> work) throws Exception {
      return work.call();
    }
  }

  @SessionScoped
  @Transactional
  static class Basket implements Runner, Serializable {
    private static final long serialVersionUID = 1L;

    @Override
    public Object run(Callable<?> work) throws Exception {
      return work.call();
    }
  }

  abstract static class Watcher {
    @Inject OwnTransactions owner;

    @AroundInvoke
    Object watch(InvocationContext invocation) throws Exception {
      Object result = invocation.proceed();
      owner.note(
          (owner.inTransaction() ? "inside" : "outside") + (result == null ? " null" : " result"));
      return result;
    }
  }

  @Watched
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 199)
  static class JustOutside extends Watcher {}

  @Watched
  @Interceptor
  @Priority(Interceptor.Priority.PLATFORM_BEFORE + 201)
  static class JustInside extends Watcher {}

  @Inject Resources resources;
  @Inject BeanManager beans;
  @Inject Plain plain;
  @Inject Stereotyped stereotyped;

  @Inject
  @Named("ejb")
  Instance<Runner> ejbs;

  private final List<String> seen = new CopyOnWriteArrayList<>();

  void note(String event) {
    seen.add(event);
  }

  boolean inTransaction() throws Exception {
    return resources.manager().getStatus() != Status.STATUS_NO_TRANSACTION;
  }

  /** What happened, for each bean with each kind of outcome. */
  Map<String, List<String>> tryEverything() throws Exception {
    Map<String, List<String>> report = new LinkedHashMap<>();
    tryOutcomes("plain", plain, report);
    tryOutcomes("stereotyped", stereotyped, report);
    for (Runner ejb : ejbs) {
      tryOutcomes("ejb", ejb, report);
    }
    try {
      tryOutcomes("passivated", passivated(), report);
    } catch (UnproxyableResolutionException | NotSerializableException unreadable) {
      // WildFly cannot read Narayana's interceptor back. OpenWebBeans and Tomcat cannot write it.
      report.put("passivated", List.of("cannot be read"));
    }
    return report;
  }

  private void tryOutcomes(String bean, Runner runner, Map<String, List<String>> report)
      throws Exception {
    Map<String, Object> outcomes = new LinkedHashMap<>();
    outcomes.put("value", "value");
    outcomes.put("null", null);
    outcomes.put("unchecked", new IllegalStateException());
    outcomes.put("excused", new IllegalArgumentException());
    outcomes.put("checked", new IOException());
    outcomes.put("finished stage", CompletableFuture.completedFuture("value"));
    outcomes.put("failed stage", CompletableFuture.failedStage(new IllegalStateException()));
    outcomes.put("stage that fails later", new CompletableFuture<>());
    for (var outcome : outcomes.entrySet()) {
      seen.clear();
      attempt(runner, outcome.getValue());
      if (outcome.getKey().endsWith("later")) {
        ((CompletableFuture<?>) outcome.getValue())
            .completeExceptionally(new IllegalStateException());
      }
      report.put(bean + ", " + outcome.getKey(), new ArrayList<>(seen));
    }
  }

  private void attempt(Runner runner, Object outcome) {
    try {
      Object result =
          runner.run(
              () -> {
                resources.registry().registerInterposedSynchronization(new Ending());
                if (outcome instanceof Exception failure) {
                  throw failure;
                }
                return outcome;
              });
      note(result == outcome ? "returned it" : "returned another");
    } catch (Exception thrown) {
      note(thrown == outcome ? "threw it" : "threw " + thrown.getClass());
    }
  }

  @SuppressWarnings({"unchecked", "BanSerializableRead"})
  private Runner passivated() throws Exception {
    Bean<Basket> bean = (Bean<Basket>) beans.resolve(beans.getBeans(Basket.class));
    var bytes = new ByteArrayOutputStream();
    try (var out = new ObjectOutputStream(bytes)) {
      out.writeObject(bean.create(beans.createCreationalContext(bean)));
    }
    try (var in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      return (Runner) in.readObject();
    }
  }

  private final class Ending implements Synchronization {
    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int status) {
      note(status == Status.STATUS_COMMITTED ? "committed" : "rolled back");
    }
  }
}
