package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.extension.internal.selfcalls.woven.BeanLink;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import io.github.cdiasync.extension.internal.support.BeforeInjection;
import io.github.cdiasync.extension.internal.support.Wrapper;
import jakarta.enterprise.inject.spi.InjectionTarget;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;

/** Links an instance before its injection, so that its initialisers can make woven calls. */
final class LinkingTarget<T> extends BeforeInjection<T> {
  private final Class<T> type;
  private final Supplier<BeanLink> link;
  private final Function<Object, Optional<Wrapper>> wrappers;
  private final Report report;
  private final Set<String> warned = ConcurrentHashMap.newKeySet();

  LinkingTarget(
      Class<T> type,
      InjectionTarget<T> target,
      Supplier<BeanLink> link,
      Function<Object, Optional<Wrapper>> wrappers,
      Report report) {
    super(target);
    this.type = type;
    this.link = link;
    this.wrappers = wrappers;
    this.report = report;
  }

  @Override
  protected void prepare(T instance) {
    Optional<Wrapper> wrapper = wrappers.apply(instance);
    if (wrapper.isPresent()) {
      LinkField.link(wrapper.get().instance(), link.get().through(wrapper.get()));
    } else if (instance.getClass() != type) {
      BeanLink ours = link.get();
      for (String key : LinkField.link(instance, ours)) {
        if (ours.asynchronousKeys().contains(key)) {
          warnOnce(
              key.substring(0, key.indexOf('('))
                  + "() was called on 'this' during construction, so that call was synchronous"
                  + " though woven",
              "Make the call in a @PostConstruct method");
        }
      }
    } else {
      // Not the intercepting subclass: a framework made it, which the deployment could not foresee.
      warnOnce(
          "an instance was made without interceptors, so its calls on 'this' are synchronous though"
              + " woven",
          "Move its asynchronous methods to a bean, and inject that");
    }
  }

  private void warnOnce(String cause, String fix) {
    if (warned.add(cause)) {
      report.logLateWarning(Code.CALL_ON_THIS, Subject.of(type.getName()), cause, fix);
    }
  }
}
