package io.github.cdiasync.it.quarkus;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Singleton;
import jakarta.enterprise.inject.build.compatible.spi.BuildCompatibleExtension;
import jakarta.enterprise.inject.build.compatible.spi.Enhancement;
import jakarta.enterprise.inject.build.compatible.spi.ClassConfig;

/** Quarkus injects only into beans, and calls only the observers of beans. */
public class TestsAsBeans implements BuildCompatibleExtension {
  @Enhancement(types = Object.class, withSubtypes = true)
  public void addScope(ClassConfig type) {
    if (type.info().hasAnnotation(annotation -> annotation.name().endsWith(".InContainer"))) {
      type.addAnnotation(Dependent.class);
    } else if (type.info().name().endsWith(".control.Clock")) {
      type.addAnnotation(Singleton.class);
    }
  }
}
