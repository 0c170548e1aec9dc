package io.github.cdiasync.it.quarkus;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.ClassConfig;
import jakarta.enterprise.inject.build.compatible.spi.Enhancement;
import jakarta.inject.Singleton;

/** Quarkus injects only into beans, and calls only the observers of beans. */
public class TestsAsBeans implements BuildCompatibleExtension {
  @Enhancement(types = Object.class, withSubtypes = true)
  public void addScope(ClassConfig type) {
    if (type.info().name().endsWith("IT")
        && type.info().hasAnnotation(annotation -> annotation.name().endsWith(".InContainer"))) {
      type.addAnnotation(Dependent.class);
    } else if (type.info().name().endsWith("$AsBean")) {
      type.addAnnotation(Singleton.class);
    }
  }
}
