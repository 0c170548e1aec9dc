package io.github.cdiasync.extension.internal.support;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.InjectionTarget;
import java.util.Set;

/** An injection target that prepares each new instance, and leaves the rest to the container's. */
public abstract class BeforeInjection<T> implements InjectionTarget<T> {
  private final InjectionTarget<T> target;

  protected BeforeInjection(InjectionTarget<T> target) {
    this.target = target;
  }

  /** Runs after the constructor, and before any field or initialiser is injected. */
  protected abstract void prepare(T instance);

  @Override
  public final void inject(T instance, CreationalContext<T> creation) {
    prepare(instance);
    target.inject(instance, creation);
  }

  @Override
  public final T produce(CreationalContext<T> creation) {
    return target.produce(creation);
  }

  @Override
  public final void postConstruct(T instance) {
    target.postConstruct(instance);
  }

  @Override
  public final void preDestroy(T instance) {
    target.preDestroy(instance);
  }

  @Override
  public final void dispose(T instance) {
    target.dispose(instance);
  }

  @Override
  public final Set<InjectionPoint> getInjectionPoints() {
    return target.getInjectionPoints();
  }
}
