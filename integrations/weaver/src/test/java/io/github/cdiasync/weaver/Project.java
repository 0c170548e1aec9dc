package io.github.cdiasync.weaver;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.extension.AsyncExtension;
import jakarta.enterprise.inject.spi.Extension;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import net.bytebuddy.build.BuildLogger;
import net.bytebuddy.build.Plugin;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.ClassFileLocator;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** A user's module in a temporary folder: compiled by javac, woven in place, and run on Weld. */
final class Project {
  private static final String IMPORTS =
      "import io.github.cdiasync.*; import jakarta.enterprise.context.*;"
          + " import jakarta.interceptor.*; import java.lang.annotation.*; import java.util.*;"
          + " import java.util.concurrent.*; import java.util.function.*;"
          + " import static java.util.concurrent.CompletableFuture.completedFuture; ";

  private final Path sources;
  private final Path classes;
  private final List<String> pending = new ArrayList<>();

  Project(Path folder) throws IOException {
    sources = Files.createDirectories(folder.resolve("src"));
    classes = Files.createDirectories(folder.resolve("classes"));
    settings("");
  }

  /** Writes a source file. Its package and imports go on the first line, so line numbers hold. */
  Project source(String className, String code) throws IOException {
    Path file = sources.resolve(className.replace('.', '/') + ".java");
    Files.createDirectories(file.getParent());
    String packageName = className.substring(0, className.lastIndexOf('.'));
    Files.writeString(file, "package " + packageName + "; " + IMPORTS + code);
    pending.add(file.toString());
    return this;
  }

  /** Settings come on top of strict mode, in which a call left synchronous fails the deployment. */
  Project settings(String lines) throws IOException {
    return settings(lines, StandardCharsets.UTF_8);
  }

  Project settings(String lines, Charset encoding) throws IOException {
    Path folder = Files.createDirectories(classes.resolve("META-INF"));
    Files.writeString(
        folder.resolve("cdi-async.properties"), lines + "\ncdi-async.strict=true\n", encoding);
    return this;
  }

  Project compile() {
    return compile(Runtime.version().feature());
  }

  /** Compiles only the sources written since the last time, as an IDE would. */
  Project compile(int release) {
    String classPath = classes + File.pathSeparator + System.getProperty("java.class.path");
    List<String> arguments = new ArrayList<>(pending);
    arguments.addAll(List.of("-proc:none", "--release", String.valueOf(release)));
    arguments.addAll(List.of("-cp", classPath, "-d", classes.toString()));
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, errors, arguments.toArray(String[]::new));
    assertThat(status).as("%s", errors).isZero();
    pending.clear();
    return this;
  }

  /** Weaves as the Maven plugin does, and returns the names of the classes that changed. */
  List<String> weave() throws IOException {
    File root = classes.toFile();
    Plugin.Engine.Summary summary =
        new Plugin.Engine.Default()
            .with(ClassFileLocator.ForClassLoader.of(getClass().getClassLoader()))
            .apply(
                root,
                root,
                new Plugin.Factory.Simple(new AsyncWeaver(root, BuildLogger.NoOp.INSTANCE)));
    return summary.getTransformed().stream().map(TypeDescription::getName).toList();
  }

  /** The content and time of every class file. */
  Map<String, String> snapshot() throws IOException {
    Map<String, String> state = new TreeMap<>();
    for (Path file : classFiles()) {
      String content = Base64.getEncoder().encodeToString(Files.readAllBytes(file));
      state.put(nameOf(file), Files.getLastModifiedTime(file) + " " + content);
    }
    return state;
  }

  /** Deploys every class, and calls the bean of that name, which is a {@link Callable}. */
  Object run(String beanClass, Extension... extensions) throws Exception {
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = loader()) {
      Thread.currentThread().setContextClassLoader(loader);
      Weld weld = new Weld().disableDiscovery().addExtension(new AsyncExtension());
      weld.setClassLoader(loader).addExtensions(extensions);
      for (Path file : classFiles()) {
        weld.addBeanClass(loader.loadClass(nameOf(file)));
      }
      try (WeldContainer container = weld.initialize()) {
        return ((Callable<?>) container.select(loader.loadClass(beanClass)).get()).call();
      }
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }

  /** Calls an object made with {@code new}, with no container running. */
  Object runPlain(String className) throws Exception {
    try (URLClassLoader loader = loader()) {
      return ((Callable<?>) loader.loadClass(className).getConstructor().newInstance()).call();
    }
  }

  private URLClassLoader loader() throws IOException {
    return new URLClassLoader(new URL[] {classes.toUri().toURL()}, getClass().getClassLoader());
  }

  private List<Path> classFiles() throws IOException {
    try (Stream<Path> files = Files.walk(classes)) {
      return files.filter(file -> file.toString().endsWith(".class")).toList();
    }
  }

  private String nameOf(Path classFile) {
    String path = classes.relativize(classFile).toString();
    return path.substring(0, path.lastIndexOf('.')).replace(File.separatorChar, '.');
  }
}
