package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.quarkus.arc.processor.BeanInfo;
import io.quarkus.builder.item.SimpleBuildItem;
import java.util.Set;

/** The model of a build, and the beans that it was made from. */
public final class ModelBuildItem extends SimpleBuildItem {
  final AsyncBeans model;
  final Set<BeanInfo> scanned;

  ModelBuildItem(AsyncBeans model, Set<BeanInfo> scanned) {
    this.model = model;
    this.scanned = scanned;
  }
}
