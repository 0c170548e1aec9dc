package io.github.cdiasync.weaver;

import io.github.cdiasync.extension.internal.selfcalls.woven.LinkField;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.TreeMap;
import net.bytebuddy.build.BuildLogger;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.description.modifier.SyntheticState;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.dynamic.DynamicType;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a bean's calls on {@code this} to its asynchronous methods, so that they run as calls
 * from outside do. Byte Buddy's build plugin finds this class when {@code cdi-async-weaver} is
 * among the plugin's dependencies; programs do not use it.
 *
 * <p>Only classes with such calls change, and a woven class is not woven again. Whether a method is
 * asynchronous is still decided at deployment: if it is not, or the object was made with {@code
 * new}, the call behaves as it was written.
 */
public final class AsyncWeaver implements Plugin.WithPreprocessor {
  private final Markers markers;
  private final BuildLogger log;
  private final Map<String, TypeDescription> types = new TreeMap<>();
  private ClassFileLocator classFiles = ClassFileLocator.NoOp.INSTANCE;
  private @Nullable WeavingPlan plan;

  /**
   * Called by Byte Buddy.
   *
   * @param classes the folder of compiled classes and resources
   * @param log the build's log
   * @throws IOException if a settings file in that folder cannot be read
   */
  public AsyncWeaver(File classes, BuildLogger log) throws IOException {
    this.markers = Markers.withSettingsIn(classes.toPath());
    this.log = log;
  }

  @Override
  public synchronized void onPreprocess(TypeDescription type, ClassFileLocator locator) {
    types.put(type.getName(), type);
    classFiles = locator;
  }

  @Override
  public boolean matches(TypeDescription type) {
    return plan().needsLinkField(type) || !plan().callsIn(type).isEmpty();
  }

  @Override
  public DynamicType.Builder<?> apply(
      DynamicType.Builder<?> builder, TypeDescription type, ClassFileLocator locator) {
    DynamicType.Builder<?> woven = builder.visit(new CallRewriter(plan().callsIn(type)));
    return plan().needsLinkField(type)
        ? woven.defineField(
            LinkField.NAME, Object.class, Visibility.PRIVATE, SyntheticState.SYNTHETIC)
        : woven;
  }

  @Override
  public void close() {}

  /** Made once all types are known and before any is rewritten, since they are woven in place. */
  private synchronized WeavingPlan plan() {
    if (plan == null) {
      try {
        plan = new WeavingPlan(types, markers, classFiles, log);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return plan;
  }
}
