package io.github.cdiasync.jms;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Enumeration;
import java.util.Locale;
import java.util.function.Supplier;

/** An implementation of JSON-B. The build copies the jars of all but the first. */
enum Mapper {
  NEWEST_YASSON,
  /** 3.0.4, as in WildFly and Payara. */
  SERVERS_YASSON,
  JOHNZON;

  @SuppressWarnings("ImmutableEnumChecker") // One loader each, so that classes load only once.
  private final ClassLoader loader =
      name().equals("NEWEST_YASSON")
          ? Mapper.class.getClassLoader()
          : new Jars(new File("target/mappers", name().toLowerCase(Locale.ROOT)));

  /** Runs the action with this implementation as the one that the service loader finds. */
  <T> T use(Supplier<T> action) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return action.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  /** Prefers its own classes and services to those of the test's class path. */
  private static final class Jars extends URLClassLoader {
    Jars(File folder) {
      super(new URL[0], Mapper.class.getClassLoader());
      try {
        for (File jar : folder.listFiles()) {
          addURL(jar.toURI().toURL());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    protected synchronized Class<?> loadClass(String name, boolean resolve)
        throws ClassNotFoundException {
      if (findResource(name.replace('.', '/') + ".class") == null) {
        return super.loadClass(name, resolve);
      }
      Class<?> loaded = findLoadedClass(name);
      return loaded == null ? findClass(name) : loaded;
    }

    @Override
    public Enumeration<URL> getResources(String name) throws IOException {
      boolean own = name.startsWith("META-INF/services/jakarta.json") && findResource(name) != null;
      return own ? findResources(name) : super.getResources(name);
    }
  }
}
