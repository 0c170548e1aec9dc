package io.github.cdiasync.it.harness.probe;

import io.github.cdiasync.it.harness.Platform;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.Unmanaged;
import java.io.Serializable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;

/** One test, run on a new, injected instance of its class. */
public record TestMethod(Class<?> type, List<Step> before, Step test, List<Step> after)
    implements Task {

  /** A call of one method of the test class. */
  public record Step(Class<?> owner, String name, List<Class<?>> types, List<Object> arguments)
      implements Serializable {
    public static Step of(Method method, List<Object> arguments) {
      return new Step(
          method.getDeclaringClass(),
          method.getName(),
          List.of(method.getParameterTypes()),
          arguments);
    }

    boolean passes(Object instance, List<Throwable> failures) throws ReflectiveOperationException {
      Method method = owner.getDeclaredMethod(name, types.toArray(Class<?>[]::new));
      method.setAccessible(true);
      try {
        method.invoke(instance, arguments.toArray());
        return true;
      } catch (InvocationTargetException e) {
        failures.add(e.getCause());
        return false;
      }
    }
  }

  @Override
  public Object run(BeanManager beans) throws Throwable {
    // Quarkus has no unmanaged instances, so there the test class is a bean.
    if (Platform.current() == Platform.QUARKUS) {
      runOn(beans.createInstance().select(type).get());
      return null;
    }
    var instance = new Unmanaged<>(beans, type).newInstance().produce().inject().postConstruct();
    try {
      runOn(instance.get());
    } finally {
      instance.preDestroy().dispose();
    }
    return null;
  }

  private void runOn(Object instance) throws Throwable {
    List<Throwable> failures = new ArrayList<>();
    boolean ready = true;
    for (Step step : before) {
      ready = ready && step.passes(instance, failures);
    }
    if (ready) {
      test.passes(instance, failures);
    }
    for (Step step : after) {
      step.passes(instance, failures);
    }
    if (failures.isEmpty()) {
      return;
    }
    failures.stream().skip(1).forEach(failures.get(0)::addSuppressed);
    throw failures.get(0);
  }
}
