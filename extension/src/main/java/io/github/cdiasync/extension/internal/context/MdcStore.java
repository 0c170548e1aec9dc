package io.github.cdiasync.extension.internal.context;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.logging.log4j.ThreadContext;
import org.jspecify.annotations.Nullable;

/**
 * Where one logging library keeps the current thread's context. Each library is used only by its
 * own class, which is loaded only if the library is there.
 *
 * @param <T> the type of the content
 */
interface MdcStore<T> {
  /** A copy of the content, or null if the store is empty. */
  @Nullable T copy();

  /** Replaces the content. Null empties the store. */
  void set(@Nullable T content);

  /** Some content, with which to test that the store works. */
  T sample();

  /** SLF4J's {@code MDC}. */
  final class Slf4j implements MdcStore<Map<String, String>> {
    @Override
    public @Nullable Map<String, String> copy() {
      Map<String, String> fields = org.slf4j.MDC.getCopyOfContextMap();
      return fields == null || fields.isEmpty() ? null : fields;
    }

    @Override
    public void set(@Nullable Map<String, String> fields) {
      if (fields == null) {
        org.slf4j.MDC.clear();
      } else {
        org.slf4j.MDC.setContextMap(fields);
      }
    }

    @Override
    public Map<String, String> sample() {
      return Map.of("cdi-async", "SLF4J");
    }
  }

  /** The map of Log4j 2's {@code ThreadContext}. */
  final class Log4jMap implements MdcStore<Map<String, String>> {
    @Override
    public @Nullable Map<String, String> copy() {
      return ThreadContext.isEmpty() ? null : ThreadContext.getContext();
    }

    @Override
    public void set(@Nullable Map<String, String> fields) {
      ThreadContext.clearMap();
      if (fields != null) {
        ThreadContext.putAll(fields);
      }
    }

    @Override
    public Map<String, String> sample() {
      return Map.of("cdi-async", "Log4j");
    }
  }

  /** The stack of Log4j 2's {@code ThreadContext}. */
  final class Log4jStack implements MdcStore<List<String>> {
    @Override
    public @Nullable List<String> copy() {
      return ThreadContext.getDepth() == 0 ? null : ThreadContext.cloneStack().asList();
    }

    @Override
    public void set(@Nullable List<String> entries) {
      ThreadContext.clearStack();
      if (entries != null) {
        ThreadContext.setStack(entries);
      }
    }

    @Override
    public List<String> sample() {
      return List.of("cdi-async");
    }
  }

  /** JBoss Logging's {@code MDC}. */
  final class JBossLogging implements MdcStore<Map<String, Object>> {
    @Override
    public @Nullable Map<String, Object> copy() {
      Map<String, Object> fields = org.jboss.logging.MDC.getMap();
      return fields == null || fields.isEmpty() ? null : new HashMap<>(fields);
    }

    @Override
    public void set(@Nullable Map<String, Object> fields) {
      org.jboss.logging.MDC.clear();
      if (fields != null) {
        fields.forEach(org.jboss.logging.MDC::put);
      }
    }

    @Override
    public Map<String, Object> sample() {
      return Map.of("cdi-async", "JBoss Logging");
    }
  }
}
