package io.github.cdiasync.extension.internal.resolve;

import io.github.cdiasync.extension.internal.executors.Destination;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.SessionBean.LocalView;
import io.github.cdiasync.internal.text.Names;
import java.util.Optional;

/**
 * A valid asynchronous method with all that its plan needs.
 *
 * @param view empty unless it is a session bean's
 */
public record ResolvedMethod(
    Declaration declared, Options options, Destination destination, Optional<LocalView> view) {
  public ResolvedMethod with(Options others) {
    return new ResolvedMethod(declared, others, destination, view);
  }

  public ResolvedMethod through(LocalView local) {
    return new ResolvedMethod(declared, options, destination, Optional.of(local));
  }

  /** Its {@code maxConcurrency}, if it has one. Methods that share their permits get equal ones. */
  public Optional<Limit> limit() {
    return options.maxConcurrency().map(shared -> new Limit(shared.owner(), shared.value()));
  }

  @Override
  public String toString() {
    return Names.call(declared.beanClass(), declared.method(), destination.name());
  }

  /** A number of permits, and the method or class that they belong to. */
  public record Limit(Object owner, int permits) {}
}
