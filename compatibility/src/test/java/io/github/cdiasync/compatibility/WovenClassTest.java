package io.github.cdiasync.compatibility;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.Async;
import io.github.cdiasync.extension.internal.selfcalls.woven.WovenCalls;
import io.github.cdiasync.weaver.AsyncWeaver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.build.BuildLogger;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.pool.TypePool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Woven classes stay in users' jars, so whatever they name must be in the baseline. */
class WovenClassTest {
  private static final Pattern OUR_CLASS =
      Pattern.compile("io/github/cdiasync/(?!compatibility/)[\\w/$]+");

  static class Bean {
    @Async
    void send() {}

    Runnable callInBothWays() {
      send();
      return this::send;
    }
  }

  @Test
  void namesOnlyTypesThatAreChecked(@TempDir Path noSettings) throws IOException {
    ClassFileLocator files = ClassFileLocator.ForClassLoader.of(Bean.class.getClassLoader());
    TypeDescription bean = TypePool.Default.of(files).describe(Bean.class.getName()).resolve();
    AsyncWeaver weaver = new AsyncWeaver(noSettings.toFile(), BuildLogger.NoOp.INSTANCE);
    weaver.onPreprocess(bean, files);

    byte[] woven =
        weaver.apply(new ByteBuddy().redefine(bean, files), bean, files).make().getBytes();

    List<String> named =
        OUR_CLASS
            .matcher(new String(woven, ISO_8859_1))
            .results()
            .map(name -> name.group().replace('/', '.'))
            .toList();
    assertThat(named)
        .contains(WovenCalls.class.getName())
        .as("what a woven class names; add an internal type to Promises.types()")
        .isSubsetOf(Promises.types().map(Class::getName).toList());
  }
}
