package io.github.cdiasync.extension.internal.schedule;

import io.github.cdiasync.AsyncCall;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.AsyncClass;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.extension.internal.spi.Environment;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.internal.call.MethodPlan;
import io.github.cdiasync.internal.runtime.Engine;
import jakarta.enterprise.inject.spi.Bean;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;

/** The schedules of one application. */
public final class Schedules {
  /** Where each WAR of an EAR starts the library, the first to start runs a shared schedule. */
  private static final Map<Object, Schedules> OWNERS = new ConcurrentHashMap<>();

  private final Environment environment;
  private final AsyncBeans model;
  private final Engine engine;
  private final List<ScheduledMethod> all = new CopyOnWriteArrayList<>();
  private final Map<Bean<?>, Lazy<Object>> references = new ConcurrentHashMap<>();
  private volatile BooleanSupplier startFailed = () -> false;

  public Schedules(Environment environment, AsyncBeans model, Engine engine) {
    this.environment = environment;
    this.model = model;
    this.engine = engine;
  }

  /** Adds the schedule of a bean's method. An object that is not a bean has none. */
  public void add(
      Declaration declared, Optional<LocalView> view, Recurrence recurrence, MethodPlan plan) {
    AsyncClass found = model.classes().get(declared.beanClass());
    if (found == null || !found.isDeployed() || !found.bound().contains(declared)) {
      return;
    }
    Bean<?> bean = found.beans().get(0);
    Method method = view.map(LocalView::method).orElse(declared.method());
    method.setAccessible(true);
    Lazy<Object> reference =
        references.computeIfAbsent(
            bean, first -> reference(bean, view.isEmpty() ? bean.getBeanClass() : Object.class));
    all.add(
        new ScheduledMethod(
            AsyncCall.of(declared.beanClass(), declared.method(), List.of(), plan.executorName()),
            recurrence,
            () -> method.invoke(reference.get()),
            () -> startFailed.getAsBoolean(),
            plan,
            engine,
            environment.setup().timersOr(engine.timer()).schedules(),
            // A test that moves the clock wants the call made by the time that is done.
            environment.isUnderTest() ? Runnable::run : engine::runOnCallbackThread));
  }

  private Lazy<Object> reference(Bean<?> bean, Class<?> type) {
    return new Lazy<>(bean.toString(), () -> environment.beans().reference(bean, type));
  }

  public List<RunningSchedule> all() {
    return List.copyOf(all);
  }

  /** Each schedule asks this when a run is due, and ends if the answer is true. */
  public void endWhen(BooleanSupplier startFailed) {
    this.startFailed = startFailed;
  }

  /** It may be called again. */
  public void start() {
    if (environment.platform().startsForEachWar()) {
      all.removeIf(each -> OWNERS.computeIfAbsent(each.id(), id -> this) != this);
    }
    all.forEach(ScheduledMethod::start);
  }

  public void stop() {
    all.forEach(ScheduledMethod::stop);
    OWNERS.values().removeIf(owner -> owner == this);
  }
}
