package io.github.cdiasync.quarkus.internal;

import io.quarkus.arc.Arc;
import io.quarkus.arc.runtime.BeanContainer;
import io.quarkus.runtime.annotations.Recorder;
import java.util.function.Supplier;

/** Carries values from the build to the application. */
@Recorder
public class AsyncRecorder {
  public void built(BeanContainer beans, BuildResult result) {
    beans.beanInstance(Lifecycle.class).built(result);
  }

  public Supplier<Object> ownBean(String id) {
    return () -> Arc.container().instance(Lifecycle.class).get().create(id);
  }
}
