package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.selfcalls.SelfCall.Obstacle;
import io.github.cdiasync.extension.internal.selfcalls.woven.BeanLink;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.support.Lazy;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** A deployment's two duties: to link the beans that are woven, and to report the other calls. */
public final class CallsOnThis {
  private final BeanManager beanManager;
  private final Function<Class<?>, List<Method>> asynchronousMethods;

  /** The deployment's report, once it has been checked. It knows which warnings are suppressed. */
  private volatile Report checkedInto = new Report();

  /** Takes the way to find a class's asynchronous methods, once all types are discovered. */
  public CallsOnThis(
      BeanManager beanManager, Function<Class<?>, List<Method>> asynchronousMethods) {
    this.beanManager = beanManager;
    this.asynchronousMethods = asynchronousMethods;
  }

  /** Has each instance of a woven class linked as soon as it is constructed. */
  public <T> void link(ProcessInjectionTarget<T> event) {
    Class<T> type = event.getAnnotatedType().getJavaClass();
    if (!asynchronousMethods.apply(type).isEmpty() && isLinkable(type)) {
      Lazy<BeanLink> link = new Lazy<>("the link of " + type.getName(), () -> linkOf(type));
      event.setInjectionTarget(
          new LinkingTarget<>(type, event.getInjectionTarget(), link, () -> checkedInto));
    }
  }

  public void addReentry(AfterBeanDiscovery discovery) {
    discovery
        .addBean()
        .id(Reentry.ID)
        .beanClass(Reentry.class)
        .types(Reentry.class, Object.class)
        .scope(ApplicationScoped.class)
        .createWith(creation -> new Reentry());
  }

  /** Reports each call on {@code this} that will run an asynchronous method synchronously. */
  public void check(Collection<Class<?>> types, Report report) {
    checkedInto = report;
    SelfCallDetector detector = new SelfCallDetector();
    for (Class<?> type : types) {
      List<Method> methods = asynchronousMethods.apply(type);
      if (!methods.isEmpty()) {
        for (SelfCall call : detector.read(type, methods).synchronousCalls(isLinkable(type))) {
          if (!ServletComponents.include(type)) {
            call.addTo(report, type);
          } else if (!ServletComponents.isOfTheApi(call.caller().getClassName())) {
            call.blockedBy(Obstacle.MADE_BY_THE_SERVER).addTo(report, type);
          }
        }
      }
    }
  }

  private static boolean isLinkable(Class<?> type) {
    return LinkField.existsIn(type) && !ServletComponents.include(type);
  }

  private BeanLink linkOf(Class<?> type) {
    BeanCode code = new SelfCallDetector().read(type, asynchronousMethods.apply(type));

    return new BeanLink(Set.copyOf(code.asynchronousKeys()), Reentry.in(beanManager));
  }
}
