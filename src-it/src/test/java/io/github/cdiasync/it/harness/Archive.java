package io.github.cdiasync.it.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.cdiasync.it.harness.probe.Probe;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A WAR, EAR or jar, put together in memory. */
public final class Archive {
  private static final String BEANS_XML =
      """
      <beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0" bean-discovery-mode="annotated"/>
      """;

  private final String fileName;
  private final String classFolder;
  private final String libraryFolder;
  private final Map<String, byte[]> entries = new TreeMap<>();

  private Archive(String fileName, String classFolder, String libraryFolder) {
    this.fileName = fileName;
    this.classFolder = classFolder;
    this.libraryFolder = libraryFolder;
  }

  /** A WAR with cdi-async, AssertJ and what {@link App} needs to run code in it. */
  public static Archive war(String name) {
    return warWithoutCdiAsync(name).cdiAsync();
  }

  public static Archive warWithoutCdiAsync(String name) {
    Archive harness = new Archive("harness.jar", "", "");
    classesBeside(Archive.class).forEach(harness::add);
    Archive war = emptyWar(name).text("WEB-INF/beans.xml", BEANS_XML).library(harness);
    classesBeside(Probe.class).forEach(war::add);
    return war.libraries("assertj-core", "opentest4j");
  }

  public static Archive emptyWar(String name) {
    return new Archive(name + ".war", "WEB-INF/classes/", "WEB-INF/lib/");
  }

  /** A bean archive. */
  public static Archive jar(String name) {
    return new Archive(name + ".jar", "", "").text("META-INF/beans.xml", BEANS_XML);
  }

  public static Archive ear(String name, Archive... modules) {
    Archive ear = new Archive(name + ".ear", "", "lib/");
    for (Archive module : modules) {
      ear.file(module.fileName, module.bytes());
    }
    return ear;
  }

  /** Adds classes and those nested in them. */
  public Archive classes(Class<?>... types) {
    for (Class<?> type : types) {
      classesBeside(type).stream()
          .filter(other -> other == type || other.getName().startsWith(type.getName() + "$"))
          .forEach(this::add);
    }
    return this;
  }

  /** Adds a package, without its subpackages, and applies each {@link Assembly} in it. */
  public Archive packageOf(Class<?> member) throws ReflectiveOperationException {
    List<Class<?>> types = classesBeside(member);
    types.forEach(this::add);
    for (Class<?> type : types) {
      if (Assembly.class.isAssignableFrom(type) && applies(type)) {
        var constructor = type.asSubclass(Assembly.class).getDeclaredConstructor();
        constructor.setAccessible(true);
        constructor.newInstance().complete(this);
      }
    }
    return this;
  }

  /** For an archive that is deployed many times: servers spend long scanning that jar. */
  public Archive withoutAssertJ() {
    entries.keySet().removeIf(path -> path.startsWith(libraryFolder + "assertj-"));
    return this;
  }

  public Archive cdiAsync() {
    return libraries("cdi-async-interceptor", "cdi-async-extension");
  }

  /** Adds dependencies of this module, without their own. See {@link ClassPath#jars}. */
  public Archive libraries(String... artifactIds) {
    ClassPath.jars(artifactIds).forEach(jar -> file(libraryFolder + jar.getFileName(), read(jar)));
    return this;
  }

  public Archive library(Archive jar) {
    return file(libraryFolder + jar.fileName, jar.bytes());
  }

  /** Adds a line to {@code META-INF/cdi-async.properties}. The key lacks {@code cdi-async.}. */
  public Archive setting(String key, String value) {
    String path = classFolder + "META-INF/cdi-async.properties";
    String before = new String(entries.getOrDefault(path, new byte[0]), UTF_8);
    return text(path, before + "cdi-async." + key + "=" + value + "\n");
  }

  /** Adds a file to the class path. */
  public Archive resource(String path, String content) {
    return text(classFolder + path, content);
  }

  /** Adds a file, by its path from the archive's root. */
  public Archive text(String path, String content) {
    return file(path, content.getBytes(UTF_8));
  }

  /** Adds or replaces a file, by its path from the archive's root. */
  public Archive file(String path, byte[] content) {
    entries.put(path, content);
    return this;
  }

  String fileName() {
    return fileName;
  }

  public Path writeTo(Path folder) throws IOException {
    return Files.write(Files.createDirectories(folder).resolve(fileName), bytes());
  }

  private void add(Class<?> type) {
    if (applies(type)) {
      String path = type.getName().replace('.', '/') + ".class";
      file(classFolder + path, read(ClassPath.tests().resolve(path)));
    }
  }

  private static boolean applies(Class<?> type) {
    return type == null
        || (PlatformCondition.reasonToSkip(type).isEmpty() && applies(type.getEnclosingClass()));
  }

  private byte[] bytes() {
    // Scanners look for folders by their own entries.
    var names = new TreeSet<>(entries.keySet());
    for (String name : entries.keySet()) {
      for (int end = name.indexOf('/'); end >= 0; end = name.indexOf('/', end + 1)) {
        names.add(name.substring(0, end + 1));
      }
    }
    var bytes = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(bytes)) {
      zip.setLevel(0);
      for (String name : names) {
        zip.putNextEntry(new ZipEntry(name));
        zip.write(entries.getOrDefault(name, new byte[0]));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static List<Class<?>> classesBeside(Class<?> member) {
    String prefix = member.getPackageName() + ".";
    try (Stream<Path> files = Files.list(ClassPath.tests().resolve(prefix.replace('.', '/')))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.endsWith(".class"))
          .sorted()
          .<Class<?>>map(name -> load(prefix + name.replaceFirst("\\.class$", "")))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, Archive.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
