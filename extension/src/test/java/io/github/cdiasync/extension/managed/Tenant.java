package io.github.cdiasync.extension.managed;

import jakarta.enterprise.concurrent.spi.ThreadContextProvider;
import jakarta.enterprise.concurrent.spi.ThreadContextRestorer;
import jakarta.enterprise.concurrent.spi.ThreadContextSnapshot;
import java.io.Serializable;
import java.util.Map;

/** A context of the kind that applications provide. A few values make it misbehave. */
public class Tenant implements ThreadContextProvider {
  static final String NOBODY = "nobody";
  static final String CANNOT_CAPTURE = "cannot capture";
  static final String CANNOT_BEGIN = "cannot begin";
  static final String NOT_SERIALIZABLE = "not serializable";

  private static final ThreadLocal<String> CURRENT = ThreadLocal.withInitial(() -> NOBODY);

  static String get() {
    return CURRENT.get();
  }

  static void set(String name) {
    CURRENT.set(name);
  }

  @Override
  @SuppressWarnings("UnnecessaryMethodReference") // The reference is not Serializable.
  public ThreadContextSnapshot currentContext(Map<String, String> properties) {
    if (get().equals(CANNOT_CAPTURE)) {
      throw new IllegalStateException(CANNOT_CAPTURE);
    }
    Captured captured = new Captured(get() + properties.getOrDefault("branch", ""));
    return get().equals(NOT_SERIALIZABLE) ? captured::begin : captured;
  }

  @Override
  public ThreadContextSnapshot clearedContext(Map<String, String> properties) {
    return new Captured("cleared");
  }

  @Override
  public String getThreadContextType() {
    return "Tenant";
  }

  private record Captured(String name) implements ThreadContextSnapshot, Serializable {
    @Override
    public ThreadContextRestorer begin() {
      if (name.equals(CANNOT_BEGIN)) {
        throw new IllegalStateException(CANNOT_BEGIN);
      }
      String previous = get();
      set(name);
      return () -> set(previous);
    }
  }
}
