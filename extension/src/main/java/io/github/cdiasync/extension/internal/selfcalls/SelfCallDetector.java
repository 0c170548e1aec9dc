package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.selfcalls.bytecode.Nest;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall;
import io.github.cdiasync.extension.internal.support.ClassFiles;
import io.github.cdiasync.internal.text.Log;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the code of beans. One instance serves one deployment, on one thread, and reads a
 * superclass that many beans share once. A class that it cannot read is logged and passed over.
 */
final class SelfCallDetector {
  private final Map<Class<?>, Optional<Nest>> nests = new HashMap<>();

  BeanCode read(Class<?> beanClass, Collection<Method> asynchronousMethods) {
    Set<String> names = new HashSet<>();
    for (Method method : asynchronousMethods) {
      names.add(method.getName());
    }
    Set<Class<?>> types = withSupertypes(beanClass);
    boolean mentioned = false;
    for (Class<?> type : types) {
      Optional<Nest> nest = nestOf(type);
      mentioned |= nest.isPresent() && nest.get().mentionsAny(names);
    }
    Map<Class<?>, List<ThisCall>> calls = new LinkedHashMap<>();
    if (mentioned) {
      for (Class<?> type : types) {
        calls.put(type, callsIn(type));
      }
    }
    return new BeanCode(calls, asynchronousMethods);
  }

  /** Leaves out the JDK's own types: their code is not the user's to change. */
  static Set<Class<?>> withSupertypes(Class<?> type) {
    Set<Class<?>> types = new LinkedHashSet<>();
    addWithSupertypes(type, types);
    return types;
  }

  private static void addWithSupertypes(@Nullable Class<?> type, Set<Class<?>> types) {
    if (type != null && !type.getName().startsWith("java.") && types.add(type)) {
      addWithSupertypes(type.getSuperclass(), types);
      for (Class<?> implemented : type.getInterfaces()) {
        addWithSupertypes(implemented, types);
      }
    }
  }

  private Optional<Nest> nestOf(Class<?> type) {
    if (!nests.containsKey(type)) {
      try {
        String name = type.getName().replace('.', '/');
        nests.put(type, Optional.of(Nest.read(name, nested -> ClassFiles.bytes(type, nested))));
      } catch (IOException | RuntimeException e) {
        passOver(type, e);
      }
    }
    return nests.getOrDefault(type, Optional.empty());
  }

  private List<ThisCall> callsIn(Class<?> type) {
    Optional<Nest> nest = nestOf(type);
    try {
      return nest.isPresent() ? nest.get().calls() : List.of();
    } catch (IOException e) {
      passOver(type, e);
      return List.of();
    }
  }

  private void passOver(Class<?> type, Exception cause) {
    nests.put(type, Optional.empty());
    Log.info(type.getName() + " is not checked for calls on 'this': " + cause);
  }
}
