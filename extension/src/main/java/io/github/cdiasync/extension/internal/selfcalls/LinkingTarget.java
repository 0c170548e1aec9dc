package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.selfcalls.woven.BeanLink;
import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.InjectionTarget;
import java.util.Set;
import java.util.function.Supplier;

/** Links an instance before its injection, so that its initialisers can make woven calls. */
record LinkingTarget<T>(InjectionTarget<T> target, Supplier<BeanLink> link)
    implements InjectionTarget<T> {

  @Override
  public void inject(T instance, CreationalContext<T> creation) {
    LinkField.write(instance, link.get());
    target.inject(instance, creation);
  }

  @Override
  public T produce(CreationalContext<T> creation) {
    return target.produce(creation);
  }

  @Override
  public void postConstruct(T instance) {
    target.postConstruct(instance);
  }

  @Override
  public void preDestroy(T instance) {
    target.preDestroy(instance);
  }

  @Override
  public void dispose(T instance) {
    target.dispose(instance);
  }

  @Override
  public Set<InjectionPoint> getInjectionPoints() {
    return target.getInjectionPoints();
  }
}
