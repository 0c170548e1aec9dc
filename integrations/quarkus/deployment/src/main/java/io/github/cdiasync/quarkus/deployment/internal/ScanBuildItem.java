package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.bootstrap.Deployment;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.quarkus.internal.QuarkusContainer;
import io.quarkus.builder.item.SimpleBuildItem;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jboss.jandex.DotName;
import org.jspecify.annotations.Nullable;

/** The deployment that a build checks, on its way from one build step to the next. */
public final class ScanBuildItem extends SimpleBuildItem {
  final Report report = new Report();
  final LaterSettings laterSettings = new LaterSettings();
  final Deployment deployment =
      new Deployment(new QuarkusContainer(ScanBuildItem::answer), laterSettings.setup(), report);

  /** The classes with an annotation of Jakarta Concurrency, which may define an executor. */
  final Set<String> definers = new TreeSet<>();

  /** The classes that ask to be asynchronous and that reflection cannot read, with the reasons. */
  final Map<DotName, Throwable> unreadable = new HashMap<>();

  private static @Nullable Object answer(Object manager, Method question, Object[] arguments) {
    if (question.getName().equals("resolve")) {
      return BuiltBean.resolve((Set<?>) arguments[0]);
    }
    throw new UnsupportedOperationException("A build has no answer to " + question);
  }
}
