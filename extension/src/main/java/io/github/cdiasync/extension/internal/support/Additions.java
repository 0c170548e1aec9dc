package io.github.cdiasync.extension.internal.support;

import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.context.Initialized;
import java.lang.annotation.Annotation;
import java.util.Set;
import java.util.function.Consumer;

/** Takes the beans and observers that the library adds to an application. */
public interface Additions {
  void bean(OwnBean bean);

  /** Adds an observer in the name of a class. On a server it hears that class's module. */
  void observer(
      Class<?> owner,
      Class<?> type,
      Set<Annotation> qualifiers,
      int priority,
      Consumer<Object> action);

  /** Runs first when the owner's module starts, since a batch may do all its work at that event. */
  default void beforeStart(Class<?> owner, Consumer<Object> action) {
    observer(
        owner, Object.class, Set.of(Initialized.Literal.APPLICATION), Integer.MIN_VALUE, action);
  }

  /** Runs last when it stops, so that the application's own observers can still make calls. */
  default void afterStop(Class<?> owner, Runnable action) {
    observer(
        owner,
        Object.class,
        Set.of(BeforeDestroyed.Literal.APPLICATION),
        Integer.MAX_VALUE,
        event -> action.run());
  }
}
