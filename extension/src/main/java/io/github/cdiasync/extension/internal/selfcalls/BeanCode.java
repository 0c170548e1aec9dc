package io.github.cdiasync.extension.internal.selfcalls;

import io.github.cdiasync.extension.internal.selfcalls.SelfCall.Obstacle;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.Signature;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall;
import io.github.cdiasync.extension.internal.selfcalls.bytecode.ThisCall.Kind;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Judges the calls on {@code this} in all the code of one bean: its class and its supertypes. */
final class BeanCode {
  private static final String CONSTRUCTOR = "<init>";

  private final Map<Class<?>, List<ThisCall>> callsByType;
  private final List<ThisCall> calls = new ArrayList<>();
  private final Map<String, String> bridges = new HashMap<>();
  private final Map<String, Method> asynchronous = new HashMap<>();

  BeanCode(Map<Class<?>, List<ThisCall>> callsByType, Collection<Method> asynchronousMethods) {
    this.callsByType = callsByType;
    callsByType.values().forEach(calls::addAll);
    for (ThisCall call : calls) {
      if (call.kind() == Kind.BRIDGE && !call.caller().key().equals(call.callee().key())) {
        bridges.putIfAbsent(call.caller().key(), call.callee().key());
      }
    }
    for (Method method : asynchronousMethods) {
      asynchronous.put(resolve(Signature.of(method).key()), method);
    }
  }

  /** The {@linkplain Signature#key() keys} by which code can call an asynchronous method. */
  Set<String> asynchronousKeys() {
    Set<String> keys = new HashSet<>(asynchronous.keySet());
    bridges.keySet().stream()
        .filter(key -> keys.contains(resolve(key)))
        .toList()
        .forEach(keys::add);
    return keys;
  }

  /**
   * The calls that would run an asynchronous method synchronously.
   *
   * @param linkable whether the bean has the field through which woven calls find the container
   */
  List<SelfCall> synchronousCalls(boolean linkable) {
    Set<String> construction = methodsRunByConstructors();
    List<SelfCall> found = new ArrayList<>();
    callsByType.forEach(
        (type, callsOfType) -> {
          for (ThisCall call : callsOfType) {
            Method callee = asynchronous.get(resolve(call.callee().key()));
            Obstacle obstacle = callee == null ? null : obstacle(call, construction, linkable);
            if (callee != null && obstacle != null && !isOverriddenAway(type, call)) {
              found.add(new SelfCall(call, callee, inLifecycle(call, obstacle)));
            }
          }
        });
    return found;
  }

  private @Nullable Obstacle obstacle(ThisCall call, Set<String> construction, boolean linkable) {
    boolean early = runsDuring(construction, call);
    return switch (call.kind()) {
      case BRIDGE, PRIVATE -> null;
      case SUPER -> extendsItsOwnMethod(call) ? null : Obstacle.THROUGH_SUPER;
      case SERIALIZABLE_REFERENCE -> Obstacle.SERIALIZABLE_REFERENCE;
      case REFERENCE -> Obstacle.NOT_WOVEN;
      case PLAIN -> early ? Obstacle.IN_CONSTRUCTOR : Obstacle.NOT_WOVEN;
      case WOVEN -> early ? Obstacle.IN_CONSTRUCTOR : linkable ? null : Obstacle.NOT_WOVEN;
    };
  }

  /** While the container creates or destroys a bean, the usual fix of self-injection fails. */
  private Obstacle inLifecycle(ThisCall call, Obstacle usual) {
    if (usual == Obstacle.IN_CONSTRUCTOR) {
      return usual;
    }
    String caller = call.caller().key();
    if (methodsRunBy(Set.of(PostConstruct.class, Inject.class)).contains(caller)) {
      return Obstacle.WHILE_CREATED;
    }
    return methodsRunBy(Set.of(PreDestroy.class)).contains(caller)
        ? Obstacle.WHILE_DESTROYED
        : usual;
  }

  /** The keys of the methods with one of the annotations, and of those that they call. */
  private Set<String> methodsRunBy(Set<Class<? extends Annotation>> callbacks) {
    Set<String> reached = new HashSet<>();
    for (Class<?> type : callsByType.keySet()) {
      for (Method method : type.getDeclaredMethods()) {
        if (callbacks.stream().anyMatch(method::isAnnotationPresent)) {
          reached.add(Signature.of(method).key());
        }
      }
    }
    for (int before = 0; before < reached.size(); ) {
      before = reached.size();
      for (ThisCall call : calls) {
        String callee = call.callee().key();
        if (reached.contains(call.caller().key()) && !asynchronous.containsKey(resolve(callee))) {
          reached.add(callee);
        }
      }
    }
    return reached;
  }

  private boolean extendsItsOwnMethod(ThisCall call) {
    return resolve(call.caller().key()).equals(resolve(call.callee().key()));
  }

  /** The keys of the methods that constructors call, directly or not, constructors among them. */
  private Set<String> methodsRunByConstructors() {
    Set<String> reached = new HashSet<>();
    for (int before = -1; before < reached.size(); ) {
      before = reached.size();
      for (ThisCall call : calls) {
        boolean later = call.kind() == Kind.REFERENCE || call.kind() == Kind.SERIALIZABLE_REFERENCE;
        if (!later && runsDuring(reached, call)) {
          reached.add(call.callee().key());
        }
      }
    }
    return reached;
  }

  private boolean runsDuring(Set<String> construction, ThisCall call) {
    Signature method = call.place().method();
    return (method.name().equals(CONSTRUCTOR) || construction.contains(method.key()))
        && callsByType.keySet().stream().anyMatch(type -> holds(type, call));
  }

  /** Whether the call is in an inherited method that the bean replaces, and never calls. */
  private boolean isOverriddenAway(Class<?> type, ThisCall call) {
    String caller = call.caller().key();
    if (!holds(type, call) || !declaresOverridable(type, caller)) {
      return false;
    }
    boolean overridden =
        callsByType.keySet().stream()
            .filter(subtype -> subtype != type && type.isAssignableFrom(subtype))
            .anyMatch(subtype -> declaresOverridable(subtype, caller));
    return overridden
        && calls.stream()
            .filter(other -> other.callee().key().equals(caller))
            .noneMatch(other -> other.kind() == Kind.SUPER || other.kind() == Kind.BRIDGE);
  }

  private static boolean declaresOverridable(Class<?> type, String key) {
    for (Method method : type.getDeclaredMethods()) {
      if ((method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0
          && Signature.of(method).key().equals(key)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the call is in the type itself, not in a class inside it. */
  private static boolean holds(Class<?> type, ThisCall call) {
    return call.place().className().equals(type.getName().replace('.', '/'));
  }

  /** Follows bridge methods to the real one. */
  private String resolve(String key) {
    String real = key;
    for (int step = 0; step < bridges.size() && bridges.containsKey(real); step++) {
      real = bridges.getOrDefault(real, real);
    }
    return real;
  }
}
