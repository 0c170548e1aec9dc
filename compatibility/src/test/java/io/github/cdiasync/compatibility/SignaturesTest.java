package io.github.cdiasync.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.ToolProvider;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles a type before and after a change, to show which changes the check stops. */
class SignaturesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {} | class A {}
          public class A {} | public final class A {}
          public class A {} | public abstract class A {}
          public class A {} | public interface A {}
          public class A {} | public class A { public A(int i) {} }
          public class A<T> {} | public class A<T extends Number> {}
          public class A implements Cloneable {} | public class A {}
          public class A extends RuntimeException {} | public class A extends Exception {}
          public class A extends Error { static final long serialVersionUID = 1; } | public class A extends Error { static final long serialVersionUID = 2; }
          public class A { public void m() {} } | public class A {}
          public class A { protected void m() {} } | public class A { void m() {} }
          public class A { public void m() {} } | public class A { public final void m() {} }
          public class A { public void m() {} } | public class A { public static void m() {} }
          public class A { public void m() {} } | public class A { public void m() throws Exception {} }
          public class A { public void m(int i) {} } | public class A { public void m(long i) {} }
          public class A { public void m(int... i) {} } | public class A { public void m(int[] i) {} }
          public class A { public void m(@Nullable A a) {} } | public class A { public void m(A a) {} }
          public class A { public static final int N = 1; } | public class A { public static final int N = 2; }
          class B { public void m() {} } public class A extends B {} | class B {} public class A extends B {}
          public abstract class A {} | public abstract class A { protected abstract void m(); }
          public interface A { int m(); } | public interface A { long m(); }
          public interface A { Class<A> m(); } | public interface A { Class<?> m(); }
          public interface A { A m(); } | public interface A { @Nullable A m(); }
          public interface A {} | public interface A { void m(); }
          public interface A {} | public interface A extends Runnable {}
          public interface A { void m(); } | public interface A { void m(); void m(int i); }
          public interface A { default void m() {} } | public interface A { void m(); }
          public interface A {} | public sealed interface A { record B() implements A {} }
          public enum A { X, Y } | public enum A { X }
          public @interface A { int n() default 0; } | public @interface A {}
          public @interface A { int n() default 0; } | public @interface A { int n() default 1; }
          public @interface A { int n() default 0; } | public @interface A { int n(); }
          public @interface A { int[] n() default {}; } | public @interface A { int[] n() default 1; }
          public @interface A {} | public @interface A { int n(); }
          @Inherited public @interface A {} | public @interface A {}
          @Target({TYPE, METHOD}) public @interface A {} | @Target(TYPE) public @interface A {}
          @Retention(RUNTIME) public @interface A {} | @Retention(CLASS) public @interface A {}
          """)
  void breakTakesALineAway(String before, String after) throws Exception {
    List<String> now = lines(after);

    assertThat(lines(before)).anyMatch(line -> !now.contains(line));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          public class A {} | public class A implements Cloneable { public void m() {} }
          public class A { void m() {} private int n; } | public class A {}
          public class A { public void m() {} } | public class A { public synchronized void m() {} }
          public class A { public void m() {} } | public class A { @Deprecated public void m() {} }
          public interface A { void m(); } | public interface A { void m(); default void n() {} static void o() {} }
          public enum A { X } | public enum A { X, Y }
          public @interface A {} | public @interface A { int n() default 0; }
          @Target(TYPE) public @interface A {} | @Target({TYPE, METHOD}) public @interface A {}
          """)
  void compatibleChangeKeepsEveryLine(String before, String after) throws Exception {
    assertThat(lines(before)).isNotEmpty().isSubsetOf(lines(after));
  }

  private List<String> lines(String declaration) throws Exception {
    Path classes = Files.createTempDirectory(folder, "classes");
    Path source =
        Files.writeString(
            classes.resolve("A.java"),
            """
            import java.lang.annotation.*;
            import org.jspecify.annotations.*;
            import static java.lang.annotation.ElementType.*;
            import static java.lang.annotation.RetentionPolicy.*;
            """
                + declaration);
    Path jspecify =
        Path.of(Nullable.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", jspecify.toString(), source.toString()))
        .as("javac's exit code")
        .isZero();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()})) {
      return Signatures.of(loader.loadClass("A"));
    }
  }
}
