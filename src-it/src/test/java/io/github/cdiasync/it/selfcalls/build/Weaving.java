package io.github.cdiasync.it.selfcalls.build;

import io.github.cdiasync.it.harness.Archive;
import io.github.cdiasync.it.harness.ClassPath;
import io.github.cdiasync.it.harness.PlatformCondition;
import io.github.cdiasync.weaver.AsyncWeaver;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.build.BuildLogger;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.dynamic.ClassFileLocator;

/** Does to a WAR what the Maven plugin does to a module. It stays outside the WAR. */
public final class Weaving {
  private Weaving() {}

  /** Adds top-level classes, and those nested in them, woven. */
  public static Archive addWoven(Archive war, Class<?>... types) {
    try (var locator = ClassFileLocator.ForClassLoader.of(Weaving.class.getClassLoader())) {
      Map<String, byte[]> compiled = new HashMap<>();
      for (Class<?> type : types) {
        if (PlatformCondition.reasonToSkip(type).isPresent()) {
          continue;
        }
        for (Class<?> member : type.getNestMembers()) {
          String name = member.getName();
          compiled.put(name.replace('.', '/') + ".class", locator.locate(name).resolve());
        }
      }
      var woven = new Plugin.Engine.Target.InMemory();
      File root = ClassPath.tests().toFile();
      new Plugin.Engine.Default()
          .with(locator)
          .apply(
              new Plugin.Engine.Source.InMemory(compiled),
              woven,
              new Plugin.Factory.Simple(new AsyncWeaver(root, BuildLogger.NoOp.INSTANCE)));
      woven.getStorage().forEach((path, bytes) -> war.file("WEB-INF/classes/" + path, bytes));
      return war;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
