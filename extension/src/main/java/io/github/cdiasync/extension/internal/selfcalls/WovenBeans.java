package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.selfcalls.woven.BeanLink;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.support.Lazy;
import io.github.cdiasync.extension.internal.support.Wrapper;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Links each instance of a woven class to its container, as soon as it is constructed. */
public final class WovenBeans {
  private WovenBeans() {}

  /**
   * Takes the asynchronous methods of the event's class, the container's way to recognise a
   * wrapper, and the report for later warnings.
   */
  public static <T> void link(
      ProcessInjectionTarget<T> event,
      List<Method> methods,
      BeanManager beanManager,
      Function<Object, Optional<Wrapper>> wrappers,
      Report report) {
    Class<T> type = event.getAnnotatedType().getJavaClass();
    if (!methods.isEmpty() && include(type)) {
      Lazy<BeanLink> link =
          new Lazy<>("the link of " + type.getName(), () -> linkOf(type, methods, beanManager));
      event.setInjectionTarget(
          new LinkingTarget<>(type, event.getInjectionTarget(), link, wrappers, report));
    }
  }

  static boolean include(Class<?> type) {
    return LinkField.existsIn(type) && !ServletComponents.include(type);
  }

  private static BeanLink linkOf(Class<?> type, List<Method> methods, BeanManager beanManager) {
    BeanCode code = new SelfCallDetector().read(type, methods);
    return new BeanLink(Set.copyOf(code.asynchronousKeys()), Reentry.in(beanManager), null);
  }
}
