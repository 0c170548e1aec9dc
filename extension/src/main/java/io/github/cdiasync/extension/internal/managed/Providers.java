package io.github.cdiasync.extension.internal.managed;

import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.report.Subject;
import io.github.cdiasync.internal.text.Names;
import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** Loads the application's {@link ThreadContextProvider}s. */
final class Providers {
  private static final String FILE = "META-INF/services/" + ThreadContextProvider.class.getName();

  private Providers() {}

  /** By type, in the order of the class path. Those that cannot be used are reported. */
  static Map<String, ThreadContextProvider> load(ClassLoader application, Report report) {
    Map<String, ThreadContextProvider> providers = new LinkedHashMap<>();
    try {
      for (ThreadContextProvider next :
          ServiceLoader.load(ThreadContextProvider.class, application)) {
        add(next, providers, report);
      }
    } catch (ServiceConfigurationError | RuntimeException | LinkageError broken) {
      report.add(
          Code.BAD_CONTEXT_PROVIDER,
          Subject.of(FILE),
          "a provider cannot be loaded: "
              + broken
              + (broken.getCause() == null ? "" : ", caused by " + broken.getCause()),
          "List only public classes that exist and have a public constructor without parameters");
    }
    return providers;
  }

  private static void add(
      ThreadContextProvider provider, Map<String, ThreadContextProvider> providers, Report report) {
    Subject subject = Subject.of(provider.getClass().getName());
    String type = provider.getThreadContextType();
    if (type == null || type.isBlank() || ContextDefinition.BUILT_IN.contains(type)) {
      report.add(
          Code.BAD_CONTEXT_PROVIDER,
          subject,
          "its context type, " + Names.quote("" + type) + ", is reserved or empty",
          "Return a name of its own from getThreadContextType()");
      return;
    }
    ThreadContextProvider rival = providers.putIfAbsent(type, provider);
    if (rival != null) {
      report.add(
          Code.BAD_CONTEXT_PROVIDER,
          subject,
          rival.getClass().getName() + " provides the context type " + Names.quote(type) + " too",
          "Keep one of the two in " + FILE);
    }
  }
}
