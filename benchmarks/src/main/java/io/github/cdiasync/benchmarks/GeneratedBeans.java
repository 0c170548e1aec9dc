package io.github.cdiasync.benchmarks;

import java.io.IOException;
import java.lang.annotation.Annotation;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An application of many beans, each injecting an earlier one. It is compiled once and kept. */
record GeneratedBeans(int count, ClassLoader loader) {
  static final int ONE_IN = 10;

  /** Every tenth bean is a {@link Service} whose method carries the annotation. */
  static GeneratedBeans of(int count, Class<? extends Annotation> annotation) throws IOException {
    Path folder = Path.of("beans", annotation.getSimpleName() + "-" + count);
    if (!Files.exists(folder)) {
      compile(count, annotation, folder);
    }
    URL[] classPath = {folder.toUri().toURL()};
    return new GeneratedBeans(count, new URLClassLoader(classPath, Service.class.getClassLoader()));
  }

  Class<?>[] load() throws ClassNotFoundException {
    Class<?>[] classes = new Class<?>[count];
    for (int i = 0; i < count; i++) {
      classes[i] = loader.loadClass("generated.Bean" + i);
    }
    return classes;
  }

  /** In a process of its own, since compiling would warm this one up. */
  private static void compile(int count, Class<?> annotation, Path folder) throws IOException {
    Path work = Files.createTempDirectory(Files.createDirectories(Path.of("beans")), "compiling");
    List<String> sources = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      sources.add(
          Files.writeString(work.resolve("Bean" + i + ".java"), source(i, annotation)).toString());
    }
    Path classes = work.resolve("classes");
    Process javac =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "javac").toString(),
                "-proc:none",
                "-cp",
                System.getProperty("java.class.path"),
                "-d",
                classes.toString(),
                "@" + Files.write(work.resolve("sources"), sources))
            .inheritIO()
            .start();
    if (javac.onExit().join().exitValue() != 0) {
      throw new IllegalStateException("The beans in " + work + " do not compile");
    }
    Files.move(classes, folder);
  }

  private static String source(int number, Class<?> annotation) {
    boolean asynchronous = number % ONE_IN == 0;
    String call =
        """
        @%s
        public CompletableFuture<String> call(Supplier<CompletableFuture<String>> body) {
          return body.get();
        }
        """
            .formatted(annotation.getCanonicalName());
    return """
        package generated;

        import java.util.concurrent.CompletableFuture;
        import java.util.function.Supplier;

        @jakarta.enterprise.context.ApplicationScoped
        public class Bean%d %s {
          @jakarta.inject.Inject Bean%d other;
          private int total;

          public int total() { return total; }
          public void add(int amount) { total += amount; }
          public String describe(String prefix) { return prefix + other.total(); }
          %s
        }
        """
        .formatted(
            number,
            asynchronous ? "implements " + Service.class.getName() : "",
            number / 2,
            asynchronous ? call : "");
  }
}
